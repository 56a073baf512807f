"""Eurostat's tables, which pack all the keys in one column and put flags after the figures, in whatever format."""

import re
from dataclasses import replace

import numpy as np

from ..formats.table import Table
from ..vocabulary.statuses import status_of_flags
from .cells import Cells
from .strips import Labelled, Strip

FLAGS = {"b": "a break in the series", "u": "of low reliability"}
"""Those that are reported, besides the ones that give a figure its status."""


def unpacked(table: Table, labelled: Labelled) -> Labelled:
    """With a strip for each key of a column like `unit,sex,age,geo\\TIME_PERIOD`."""
    strips = []
    for strip in labelled.strips:
        found = re.fullmatch(r"(\w+(?:, ?\w+)+)\\(time|time.period|geo)", strip.heading, re.IGNORECASE)
        if found is None:
            strips.append(strip)
            continue
        keys = [key.strip() for key in found[1].split(",")]
        # The last key takes all that is left, so that a row with too many is not read as a good one.
        labels = [text.split(",", len(keys) - 1) + [""] * len(keys) for text in strip.texts]
        strips += [
            replace(strip, name=key, heading=key).tidied([parts[place].strip() for parts in labels])
            for place, key in enumerate(keys)
        ]
        table.format, table.has_flags = f"Eurostat's, as {table.format}", True
    return replace(labelled, strips=strips)


def without_flags(cells: Cells, figures: Strip) -> Strip:
    """The figures alone. Their flags give the cells' `status`."""
    parts = [re.fullmatch(r"(?:(.*[\d:]) ?([a-z]{1,3})|.*)", text, re.DOTALL) for text in figures.texts]
    flags = [found[2] or "" if found else "" for found in parts]
    cells.mark(np.array([status_of_flags(each) for each in flags], dtype=np.int8)[figures.codes])
    note_flags(cells, figures, flags)
    return replace(
        figures, texts=[(found and found[1]) or text for found, text in zip(parts, figures.texts, strict=True)]
    )


def note_flags(cells: Cells, strip: Strip, flags: list[str]) -> None:
    """`flags` are those of each of the strip's texts."""
    for flag, meaning in FLAGS.items():
        if (is_flagged := strip.where([flag in each for each in flags])).any():
            cells.table.note(f"Eurostat flags figures of {cells.periods(is_flagged)} as {meaning}.")
