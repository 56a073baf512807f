"""Shock years: those whose mortality stands far above the trend of the years around them."""

import numpy as np

from .axes import Array, Positions

NEIGHBOURS, FEWEST_NEIGHBOURS = 10, 5
"""The trend is a line through this many of the nearest other years."""
LONGEST_SHOCK = 3
"""A rise that lasts longer is a new level."""
STANDARD_ERRORS = 4


def shock_years(years: Positions, rates: Array, deaths: Array, least_excess: float) -> dict[int, float]:
    """Each shock year's excess, as a share of the trend, from yearly standardised death rates and their deaths.

    One, two or three years in a row are tried together, since each would otherwise lift the trend under the others. All
    must exceed it by `least_excess`, and by more than chance explains. The run with most excess is taken out, and the
    search is repeated.

    >>> years = np.arange(2010, 2022)
    >>> rates = 0.01 * 0.98 ** (years - 2010) * np.where(years == 2020, 1.2, 1)
    >>> {year: round(excess, 2) for year, excess in shock_years(years, rates, 1e7 * rates, 0.05).items()}
    {2020: 0.2}
    """
    found: dict[int, float] = {}
    is_left = rates > 0
    while True:
        runs = [
            is_left & (years >= first) & (years < first + length)
            for first in years[is_left]
            for length in range(1, LONGEST_SHOCK + 1)
        ]
        excesses = [_excess(years, rates, deaths, run, is_left & ~run, least_excess) for run in runs]
        if not any(map(len, excesses)):
            return dict(sorted(found.items()))
        best = int(np.argmax([each.sum() for each in excesses]))
        found |= dict(zip(years[runs[best]].tolist(), excesses[best].tolist(), strict=True))
        is_left &= ~runs[best]


def _excess(years: Positions, rates: Array, deaths: Array, run: np.ndarray, others: np.ndarray, least: float) -> Array:
    """Of each year of the run; empty unless all of them are shocks."""
    time = years - years[run].mean()
    nearest = np.flatnonzero(others)[np.argsort(np.abs(time[others]), kind="stable")[:NEIGHBOURS]]
    if len(nearest) < FEWEST_NEIGHBOURS:
        return np.zeros(0)
    slope, level = np.polyfit(time[nearest], np.log(rates[nearest]), 1)
    excess = rates[run] / np.exp(level + slope * time[run]) - 1
    spread = time[nearest] - time[nearest].mean()
    leverage = 1 / len(nearest) + (time[run] - time[nearest].mean()) ** 2 / (spread @ spread)
    chance = STANDARD_ERRORS * np.sqrt((1 + leverage) / deaths[run])
    return excess if np.all(excess > np.maximum(least, chance)) else np.zeros(0)
