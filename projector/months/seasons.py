"""How a year's events fall in its months, and how the latest months move their level."""

import calendar

import numpy as np

from ..axes import MONTHS, Array, ratio


def days_in_months(year: int) -> Array:
    return np.array([calendar.monthrange(year, month + 1)[1] for month in range(MONTHS)], dtype=float)


def fit_season(daily: Array) -> Array:
    """Each month's daily rate over the year's, from events a day `(year, month)`: the median of the years.

    >>> fit_season(np.array([[3.0] + [1.0] * 11] * 2 + [[1.0] * 11 + [50.0]]))[[0, 11]].round(2).tolist()
    [2.57, 0.86]
    """
    season = np.median(ratio(daily, daily.mean(axis=1, keepdims=True), empty=1), axis=0)
    return ratio(season, season.mean(), empty=1)


def month_shares(season: Array, year: int) -> Array:
    """Each month's share of the year's events."""
    weights = season * days_in_months(year)
    return weights / weights.sum()


def followed(ratios: Array, level: float, weight: float) -> tuple[Array, float]:
    """Exponential smoothing of known over expected events by month, with NaN where none are known.

    Returns the level that each month starts with, and that after the last. A level that is NaN takes the first ratio.

    >>> followed(np.array([2, np.nan, 2.5]), 1, 0.5)
    (array([1. , 1.5, 1.5]), 2.0)
    """
    levels = np.empty(len(ratios))
    for month, known in enumerate(ratios.tolist()):
        levels[month] = level = known if np.isnan(level) else level
        level += 0 if np.isnan(known) else weight * (known - level)
    return levels, level
