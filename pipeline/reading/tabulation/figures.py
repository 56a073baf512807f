"""From a table's figures as written to numbers."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..vocabulary.guide import Guide
from ..vocabulary.numbers import Decimal, Figures
from .cells import Cells
from .eurostat import without_flags
from .strips import Strip
from .totals import reconcile

LARGEST = 1e12


def read_figures(cells: Cells, written: Strip | np.ndarray, guide: Guide, is_additive: bool) -> None:
    """Fill `value`. The frame's `place` is each cell's position in `written`."""
    places = cells.frame.pop("place").to_numpy()
    if isinstance(written, Strip):
        strip = written.take(places)
        strip = replace(strip, texts=guide.relabelled(strip.texts))
        strip = without_flags(cells, strip) if cells.table.has_flags else strip
        figures = Figures(pd.Series(strip.texts, dtype=object))
        decimal = guide.options.decimal or cells.table.decimal or _decimal(cells, strip, figures, guide, is_additive)
        if (is_bad := figures.misfits(decimal)[strip.codes]).any():
            first = int(np.argmax(is_bad))
            text = strip.texts[strip.codes[first]][:80]
            raise cells.refusal(
                first,
                f"the figure is {text!r}. It must be a number with a decimal {decimal}, or a missing mark like '..'. "
                f'Correct it, or say what it means with --label "{text}=...".{_others(is_bad)}',
            )
        values = figures.values(decimal)[strip.codes]
        if is_additive and not guide.options.decimal and not cells.table.decimal:
            _refuse_divided(cells, values, (figures.forms == "exponent")[strip.codes], figures, decimal)
    else:
        values = written[places]
    if (is_bad := (values < 0) | (values > LARGEST)).any():
        first = int(np.argmax(is_bad))
        fault = "negative" if values[first] < 0 else "too large"
        raise cells.refusal(
            first,
            f"the figure for {cells.describe(first)} is {values[first]:g}, which is {fault}. Correct "
            f"it.{_others(is_bad)}",
        )
    cells.frame["value"] = values


def _refuse_divided(cells: Cells, values: np.ndarray, is_typed: np.ndarray, figures: Figures, decimal: Decimal) -> None:
    """A spreadsheet with English settings opens 1.234 as a little over one, and 2.000 as two."""
    looks_divided = (values >= 1) & (values < 1000) & (values % 1 > 0) & (np.abs(np.round(values, 3) - values) < 1e-9)
    has_grouped_text = decimal == "comma" and bool(figures.example("comma") or figures.example("either"))
    if cells.table.has_typed_numbers and has_grouped_text:
        is_suspect = looks_divided & is_typed
    else:
        whole, parts = values[values % 1 == 0], values[looks_divided]
        has_thousandths = len(parts) > 0 and (np.abs(np.round(parts, 2) - parts) > 1e-9).mean() > 0.7
        is_all = decimal == "point" and len(whole) + len(parts) == np.isfinite(values).sum() and len(whole) > 0
        is_suspect = looks_divided & (
            has_thousandths and is_all and 100 <= whole.max() < 1000 and np.median(parts) < 100
        )
    if is_suspect.any():
        first = int(np.argmax(is_suspect))
        raise cells.refusal(
            first,
            f"the figure {values[first]:g} may be {1000 * values[first]:,.0f}, opened in a spreadsheet that took its "
            f"point as decimal. Load the file as it was downloaded; or if it is right, add --decimal {decimal}.",
        )


def _others(is_bad: np.ndarray) -> str:
    return f" {is_bad.sum() - 1:,} more figure(s) have faults." if is_bad.sum() > 1 else ""


def _decimal(cells: Cells, strip: Strip, figures: Figures, guide: Guide, is_additive: bool) -> Decimal:
    """By a figure that can be read one way only; else by the totals; else by the writer's habits."""
    if certain := figures.certain_decimal():
        return certain
    example = figures.example("either") or ""
    found = None
    if is_additive:
        misses: dict[Decimal, int] = {"point": 0, "comma": 0}
        for mark in misses:
            trial = replace(cells, frame=cells.frame.assign(value=figures.values(mark)[strip.codes]))
            misses[mark] = reconcile(trial, guide).mismatches
        best = min(misses, key=lambda mark: misses[mark])
        found = (best, "the totals agree that way") if 10 * misses[best] < max(misses.values()) else None
    found = found or figures.likely_decimal(cells.table.has_typed_numbers)
    if found is None and cells.table.is_comma_separated and cells.table.has_own_headings:
        found = ("point", "the columns are separated by commas, and their headings are ours")
    if found is None:
        raise figures.doubt()
    value = Figures(pd.Series([example])).values(found[0])[0]
    cells.table.note(f"{example} is read as {value:g}, since {found[1]}. If not, add --decimal.")
    return found[0]
