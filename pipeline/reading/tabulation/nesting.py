"""Labels that are written once for many rows: as headings over them, or in merged cells."""

import re
from dataclasses import replace

import numpy as np

from ..formats.table import SPACES, Table
from ..vocabulary.guide import Guide
from ..vocabulary.words import says
from .roles import role_of_labels
from .strips import Strip

TOTAL = "Total"


def unnested(strips: list[Strip], has_no_figures: np.ndarray, guide: Guide) -> tuple[list[Strip], np.ndarray]:
    """Turn the rows that only head others into columns, and say which rows are left.

    The last heading before a run of data is the innermost. A row whose figures are all missing is told from a heading
    by its indentation, or else by having a label of the same sort as the data's.
    """
    first = strips[0]
    is_heading = has_no_figures & ~first.is_blank & np.all([strip.is_blank for strip in strips[1:]], axis=0)
    if is_heading.all() or not is_heading.any():
        return strips, np.ones(len(is_heading), dtype=bool)
    indents = np.array([len(text) - len(text.lstrip(SPACES)) for text in first.texts])[first.codes]
    if indents[is_heading].min() < indents[~is_heading].min():
        is_heading &= indents < indents[~is_heading].min()
    elif len(strips) == 1:
        usual = role_of_labels(guide.relabelled(first.take(np.flatnonzero(~is_heading)).texts), guide)
        candidates = set(first.codes[is_heading].tolist()) - set(first.codes[~is_heading].tolist())
        is_heading &= np.isin(
            first.codes, [code for code in candidates if role_of_labels([first.texts[code].strip()], guide) != usual]
        )
    places = np.arange(len(is_heading))
    next_data = np.minimum.accumulate(np.where(is_heading, len(places), places)[::-1])[::-1]
    depth = next_data - places
    outer = []
    for level in range(depth[0], 0, -1):
        latest = np.maximum.accumulate(np.where(depth == level, places, 0))
        outer.append(Strip("", "", first.codes[latest], first.texts))
    if not outer or depth[next_data < len(places)].max() > depth[0]:
        return strips, np.ones(len(is_heading), dtype=bool)
    return [*outer, *strips], ~is_heading


def unmerged(table: Table, strips: list[Strip]) -> list[Strip]:
    """Each merged label repeated down its rows. A subtotal's row, like "Total Madrid", is the total of what follows."""
    is_subtotal, done = np.zeros(len(strips[0].codes), dtype=bool), []
    for strip in strips:
        texts = [text.strip(SPACES) for text in strip.texts]
        owners = [_subtotal_of(text, set(texts)) if len(texts) < 10_000 and "otal" in text else None for text in texts]
        is_total = strip.where([bool(owner) or says("total", text) for owner, text in zip(owners, texts, strict=True)])
        is_own = ~(is_subtotal & strip.is_blank)
        if _is_merged(strip.take(np.flatnonzero(is_own))):
            table.note(f"Blank cells under {strip.heading or texts[strip.codes[0]]!r} repeat the label above them.")
            latest = np.maximum.accumulate(np.where(strip.is_blank, 0, np.arange(len(is_own))))
            strip = replace(strip, codes=np.where(is_own, strip.codes[latest], strip.codes))
        if not is_own.all() and done and any(label.strip() for label in strip.texts):
            strip = replace(strip, codes=np.where(is_own, strip.codes, len(texts)), texts=[*strip.texts, TOTAL])
        if any(owners):
            strip = replace(
                strip, texts=[owner or text for owner, text in zip([*owners, None], strip.texts, strict=False)]
            )
        is_subtotal = is_subtotal | is_total
        done.append(strip)
    return done


def _subtotal_of(text: str, labels: set[str]) -> str | None:
    found = re.fullmatch("Total (.+)|(.+) Total", text)
    return owner if found and (owner := found[1] or found[2]) in labels else None


def _is_merged(strip: Strip) -> bool:
    """Whether each label is written once, over a run of blanks."""
    is_blank = strip.is_blank
    starts = np.flatnonzero(~is_blank)
    if not len(starts) or is_blank[0] or is_blank.sum() < max(len(is_blank) / 3, 2):
        return False
    repeats = (np.diff(starts) == 1) & (np.diff(strip.codes[starts]) == 0)
    return 3 * np.append(is_blank, False)[starts + 1].sum() > len(starts) and not repeats.any()
