"""Events by week, month or quarter, kept at the detail of their file."""

from collections import Counter

import numpy as np
import pandas as pd

from ....projector.axes import OPEN_AGE
from ..vocabulary.guide import Guide
from ..vocabulary.members import OUTSIDE, UNKNOWN
from ..vocabulary.statuses import Status
from . import gaps, narrowing, rows, single_ages, totals
from .cells import Cells, amount
from .statuses import statuses_in_words

SPLITS = {"births": ("sex", "birthplace"), "deaths": (), "migration": ("birthplace", "nationality")}
"""What may split a kind's figures, or not, besides age and the sex of those who die or move."""
SPANS = ("week", "month", "quarter")


def is_counted(cells: Cells) -> np.ndarray:
    """The figures of a week, a month or a quarter, and those of their years whose week or month is unknown."""
    if len(cells.times) == 1:
        return np.zeros(len(cells.frame), dtype=bool)
    is_unknown = cells.each(cells.times[1], UNKNOWN.__eq__)
    is_dated = cells.each(cells.times[1], lambda member: member.rank == 0 and len(member.atoms) <= 3) & ~is_unknown
    return is_dated | (is_unknown & cells.any_in_group(["year"], is_dated))


def check_weeks(cells: Cells) -> None:
    """A table with a column for each week has a 53rd in every year, which is empty where the year has none."""
    if "week" not in cells.axes:
        return
    periods, places = cells.dated()
    is_void = np.array([not period.exists for period in periods])[places]
    if (is_bad := is_void & (cells.frame["value"].to_numpy() > 0)).any():
        first = int(np.argmax(is_bad))
        raise cells.refusal(
            first,
            f"it has a figure for week 53 of {periods[places[first]].year}, which has 52 ISO weeks. Correct the week "
            "or its year: the first days of January may be in week 53 of the year before.",
        )
    if is_void.all():
        raise cells.refusal(0, "it has only a week 53 of a year that has 52. Correct the week.")
    cells.keep(~is_void)
    is_stray = cells.each("week", UNKNOWN.__eq__) & ~is_counted(cells)
    if (is_bad := is_stray & (cells.frame["value"].to_numpy() > 0)).any() or is_stray.all():
        raise cells.refusal(
            int(np.argmax(is_bad)), "its week is unknown, and its year has no weeks to share it among. Remove the row."
        )
    cells.keep(~is_stray)


def counted_frame(cells: Cells, kind: str, is_age_reached: bool, guide: Guide) -> pd.DataFrame:
    """In the columns of `raw.counted_events`."""
    totals.drop_redundant_areas(cells, cells.times)
    narrowing.follow_crosswalk(cells, guide)
    narrowing.narrow(cells, (*cells.times, *cells.places, "sex", "age", *SPLITS[kind]))
    if kind == "migration":
        gaps.set_aside_stayers(cells)
    elif (is_outside := cells.each("region", OUTSIDE.__eq__)).all():
        raise cells.refusal(0, "all of its figures are for non-residents.")
    elif is_outside.any():
        people = amount(cells.frame["value"].to_numpy()[is_outside].sum())
        cells.table.note(f"{people} non-resident(s) are kept apart, with the region abroad.")
    gaps.settle_unknown(cells, guide)
    narrowing.even_out(cells, SPLITS[kind], [*cells.times, *cells.places])
    if "age" in cells.axes:
        single_ages.refuse_overlaps(cells)
        if is_age_reached and np.equal(*single_ages.age_spans(cells)).any():
            single_ages.complete_reached_ages(cells, keeps_birth_year=False)
        elif is_age_reached:
            cells.table.note("Its groups are of the age reached in the year, and are taken as completed ages.")
    cells.keep(is_counted(cells))
    periods, places = cells.dated()
    names = np.array([None if each == Status.UNMARKED else each.name.lower() for each in Status], dtype=object)
    return pd.DataFrame(
        {
            "first_age": 0,
            "last_age": OPEN_AGE,
            **rows.stored_frame(cells).drop(columns=[*cells.times, "derivation"]),
            "span": pd.Categorical([period.span for period in periods]).take(places),
            "start_date": np.array([period.start for period in periods], dtype="datetime64[s]")[places],
            "end_date": np.array([period.end for period in periods], dtype="datetime64[s]")[places],
            "status": names[cells.frame["status"].to_numpy()],
        }
    )


def summary(cells: Cells) -> str:
    """What `counted_frame` has left of the cells."""
    periods = sorted(cells.dated()[0], key=lambda period: period.start)
    counts = Counter(period.span for period in periods)
    spans = " and ".join(f"{counts[span]:,} {span}(s)" for span in SPANS if counts[span])
    dates = f"from {periods[0]} to {periods[-1]}" if len(periods) > 1 else str(periods[0])
    marks = statuses_in_words(cells.frame["status"])
    return (
        f"{len(cells.frame):,} counted figure(s) are kept for padron estimate --method combined: {spans}, {dates}."
        + f" Of them, {marks}." * bool(marks)
    )
