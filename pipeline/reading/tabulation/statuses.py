"""Each figure's mark: final, provisional or estimated. It is a property of the figure, and never an axis."""

import numpy as np
import pandas as pd

from ..vocabulary.statuses import Status, flags_in, recognise_status, status_in_label
from .cells import Cells
from .eurostat import note_flags
from .selection import Selection
from .strips import Strip


def read_statuses(cells: Cells, selection: Selection) -> None:
    """Fill `status` from the columns of marks, and from the periods that are written with one."""
    for strip, role in zip(selection.labelled.strips, selection.roles, strict=True):
        if role == "status":
            cells.mark(np.array(_recognised(cells, strip), dtype=np.int8)[strip.codes])
            note_flags(cells, strip, [flags_in(text, strip.heading) or "" for text in strip.texts])
        elif role in ("period", "month", "week"):
            cells.mark(np.array([status_in_label(text) for text in strip.texts], dtype=np.int8)[strip.codes])


def _recognised(cells: Cells, strip: Strip) -> list[Status | None]:
    found = [recognise_status(text, strip.heading) for text in strip.texts]
    if None in found:
        first = int(np.argmax(strip.where([each is None for each in found])))
        text = strip.texts[strip.codes[first]][:80]
        raise cells.refusal(
            first,
            f"{strip.name} is {text!r}. It must be final, provisional, estimated or blank. Correct it, or say which "
            f'it is with --label "{strip.name}:{text}=provisional". If the column holds something else, add --column '
            f'"{strip.name}=ignore", or give it its role.',
        )
    return found


def keep_most_final(cells: Cells) -> None:
    """Of a figure that is given with several marks. One that is missing gives way to any that is not."""
    statuses = cells.frame["status"]
    if statuses.nunique() < 2:
        return
    groups, is_missing = cells.groups(cells.axes), cells.frame["value"].isna()
    ranks = statuses + len(Status) * is_missing
    is_mixed = statuses.groupby(groups).transform("min") < statuses.groupby(groups).transform("max")
    is_dropped = (is_mixed & (ranks > ranks.groupby(groups).transform("min"))).to_numpy()
    if (is_replaced := is_dropped & ~is_missing.to_numpy()).any():
        cells.table.note(
            f"{is_replaced.sum():,} figure(s) are given again with a more final mark, which is the one loaded. The "
            f"first left out is in {cells.where_is(int(np.argmax(is_replaced)))}."
        )
    cells.keep(~is_dropped)


def statuses_in_words(statuses: pd.Series) -> str:
    """
    >>> statuses_in_words(pd.Series([0, 2, 2, 3]))
    '2 are provisional and 1 is estimated'
    """
    counts = {each: int((statuses == each).sum()) for each in (Status.PROVISIONAL, Status.ESTIMATED)}
    return " and ".join(
        f"{count:,} {'are' if count > 1 else 'is'} {each.name.lower()}" for each, count in counts.items() if count
    )


def note_statuses(cells: Cells, is_unkept: np.ndarray) -> None:
    """For the figures that are stored without their marks."""
    is_given = cells.frame["value"].notna().to_numpy()
    is_marked = is_unkept & is_given & (cells.frame["status"].to_numpy() > Status.UNMARKED)
    if is_marked.any():
        cells.table.note(
            f"Of its {is_given.sum():,} figure(s), {statuses_in_words(cells.frame['status'][is_marked])}, in "
            f"{cells.periods(is_marked)}. They are loaded like the others."
        )
