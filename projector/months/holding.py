"""Holding a population to known totals, through its migration from and to abroad."""

from collections.abc import Sequence

import numpy as np

from ..axes import AGES, OPEN_AGE, PERSON_DIMS, REGION_DIM, Array, ratio
from ..cohorts import LexisCells, share_before_birthday, stock_by_age
from ..margins import Margin
from .events import MonthlyEvents
from .lexis import by_cohort, in_months

SWEEPS, SETTLED = 2000, 1e-7
STAYERS = 1e-3
"""A cohort with no moves still takes a share of a gap, as if this share of its people had moved."""


def held_to(
    years: Sequence[MonthlyEvents], opening_by_age: Array, margins: Sequence[Margin], freedom: Array
) -> tuple[list[MonthlyEvents], Array]:
    """The years, changed so that a stock within the last meets the margins; and what each margin is still missed by.

    `opening_by_age` is the last year's stock. `freedom` is `(year, flow, month)`: how far arrivals and departures may
    take part, with zero up to the last date that was held and from this one on. The margins are on the cells of
    `stock_by_age` for that date. Each cohort takes a share of a gap in proportion to its moves.
    """
    months = int(np.flatnonzero(freedom[-1].any(axis=0))[-1]) + 1
    stock = years[-1].stocks(opening_by_age)[months - 1]
    moves = [
        np.stack(
            [
                np.tensordot(weights, cells, 1)
                for weights, cells in zip(own, (year.immigration, year.emigration), strict=True)
            ]
        )
        for year, own in zip(years, freedom, strict=True)
    ]
    # A cohort is followed back through the earlier years, but for the open one, which was two cohorts then.
    backs = range(len(years) - 1, -1, -1)
    is_there = [(back <= AGES) & ((AGES < OPEN_AGE) | (back == 0)) for back in backs]
    weights = sum(
        np.roll(by_cohort(each.sum(axis=0)), back, axis=-1) * there
        for each, back, there in zip(moves, backs, is_there, strict=True)
    )
    weights = ratio(np.asarray(weights), np.sum(weights)) + STAYERS * (
        ratio(np.maximum(stock, 0), stock.sum()) + 1e-6 / stock.size
    )
    change, missed = _gaps(stock, stock_by_age(np.ones_like(stock), opening_by_age, months), weights, margins)

    sizes = freedom * np.array(
        [
            [each.sum(axis=(REGION_DIM, *PERSON_DIMS)) + 1e-9 for each in (year.immigration, year.emigration)]
            for year in years
        ]
    )
    per_cohort = change / sum(size.sum() * there for size, there in zip(sizes, is_there, strict=True))
    halves, held = share_before_birthday(opening_by_age, 1 / 2), []
    for year, size, back, there in zip(years, sizes, backs, is_there, strict=True):
        own = np.roll(per_cohort * there, -back, axis=-1)
        arrivals = year.immigration + in_months(own, size[0], halves)
        departures = year.emigration - in_months(own, size[1], halves)
        # Where one flow would turn negative, the other rises instead.
        lacking = np.minimum(np.minimum(arrivals, departures), 0)
        held.append(year.with_foreign_flows(arrivals - lacking, departures - lacking))
    return held, missed


def _gaps(stock: Array, split: LexisCells, weights: Array, margins: Sequence[Margin]) -> tuple[Array, Array]:
    """What to add to each cohort. A cohort within a year has two ages, and so may be in two groups of a margin."""
    firsts = np.searchsorted(split.cohort, AGES)

    def sums(margin: Margin, cohorts: Array) -> Array:
        return margin.sums_of(cohorts[..., split.cohort] * split.values)

    held = stock
    for _ in range(SWEEPS):
        before = held
        for margin in margins:
            gap = np.nan_to_num(margin.sums - sums(margin, held))
            can_move = np.add.reduceat(gap[margin.groups] * split.values, firsts, axis=-1)
            free = np.where((held > 0) | (can_move > 0), weights, 0)
            steps = ratio(gap, sums(margin, free))[margin.groups] * split.values
            held = np.maximum(held + free * np.add.reduceat(steps, firsts, axis=-1), 0)
        if np.abs(held - before).max() <= SETTLED:
            break
    return held - stock, np.array([np.nanmax(np.abs(margin.sums - sums(margin, held))) for margin in margins])
