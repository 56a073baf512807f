"""Single years of age from groups.

The counts are added up over age, and a cubic spline is passed through the sums as a function of a standard pattern's
own sums, with Hyman's (1983) limits on its slopes. Its steps are never negative, and add up to each group. Counts that
follow the standard give it back, so the standard shapes what the groups do not show: infancy and an open age.
"""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .axes import OPEN_AGE, Array, ratio
from .life_table import HALVINGS, LOG_FACTOR_RANGE

Pattern = Literal["population", "deaths", "migration", "births"]

LAST_AGE = 130
FERTILE_AGES = range(10, 60)
_MIDDLES = np.arange(LAST_AGE + 1) + 0.5


def standard_hazard() -> Array:
    """Low mortality `(age to 130)`: infancy, a childhood decline, a constant, and a logistic rise. e0 is about 79."""
    senescent = np.exp(0.125 * (_MIDDLES - 101))
    return 0.004 * (_MIDDLES < 1) + 0.0003 * np.exp(-0.5 * _MIDDLES) + 0.0001 + senescent / (1 + senescent)


def standard_pattern(pattern: Pattern) -> Array:
    """Shares `(age)`: the standard's stationary population, its deaths or its migrants; or a bell of mothers' ages."""
    survivors = np.exp(-np.concatenate([[0], np.cumsum(standard_hazard())]))
    people = (survivors[1:] + survivors[:-1]) / 2
    weights = {
        "population": people,
        "deaths": -np.diff(survivors),
        "migration": people * np.exp(-0.03 * _MIDDLES),
        "births": np.exp(-(((_MIDDLES - 31) / 7) ** 2) / 2) * np.isin(np.arange(LAST_AGE + 1), FERTILE_AGES),
    }[pattern]
    return np.append(weights[:OPEN_AGE], weights[OPEN_AGE:].sum()) / weights.sum()


def standard_migrants() -> Array:
    """Shares `(age)` of the movers of a stationary population, by Rogers and Castro's (1981) basic standard."""
    ages = _MIDDLES[: OPEN_AGE + 1]
    rates = 0.02 * np.exp(-0.1 * ages) + 0.06 * np.exp(-0.1 * (ages - 20) - np.exp(-0.4 * (ages - 20))) + 0.003
    movers = rates * standard_pattern("population")
    return movers / movers.sum()


def ungroup(counts: Array, firsts: NDArray[np.integer], standard: Array) -> Array:
    """From `(series, group)` to `(series, age)`. `firsts` are the groups' first ages, from 0; the last is open."""
    from scipy.interpolate import CubicHermiteSpline, CubicSpline  # Slow to import, and the standards need none of it.

    sums = np.concatenate([[0], np.cumsum(np.maximum(standard, 1e-9 * standard.max()))])
    known = np.concatenate([np.zeros((len(counts), 1)), np.cumsum(counts, axis=1)], axis=1)
    shares = ratio(known, known[:, -1:])
    knots = sums[np.append(firsts, len(standard))]
    chords = np.pad(np.diff(shares) / np.diff(knots), ((0, 0), (1, 1)), mode="edge")
    slopes = np.clip(CubicSpline(knots, shares, axis=1)(knots, 1), 0, 3 * np.minimum(chords[:, :-1], chords[:, 1:]))
    curve = CubicHermiteSpline(knots, shares, slopes, axis=1)
    weights = np.maximum(np.diff(curve(sums), axis=1), 0) * (standard > 0)
    # A group too small to show in the sums, or outside the standard, still keeps its count.
    weights += 1e-30 * standard + 1e-60
    group = np.searchsorted(firsts, np.arange(len(standard)), side="right") - 1
    return counts[:, group] * (weights / np.add.reduceat(weights, firsts, axis=1)[:, group])


def complete_life_table(qx: Array, firsts: NDArray[np.integer], open_ex: Array) -> tuple[Array, Array]:
    """`qx` `(table, age)` and the open age's `ex`, from the groups' `qx` `(table, group)`, the last of them open.

    Each closed group's hazard is ungrouped, which keeps the survivors at its ends. The open group has the standard's
    hazard times a factor that gives `open_ex` `(table)`, or where that is NaN, the factor of the five ages before.
    """
    standard, top = standard_hazard(), int(firsts[-1])
    closed = ungroup(-np.log(np.maximum(1 - qx[:, :-1], 1e-300)), firsts[:-1], standard[:top])
    log_factor, step = np.zeros(len(qx)), LOG_FACTOR_RANGE
    for _ in range(HALVINGS):
        step /= 2
        trial = _expectancy(np.exp(log_factor)[:, None] * standard[top:])
        log_factor += np.where(trial > open_ex, step, -step)
    before = closed[:, -5:].sum(axis=1) / standard[:top][-5:].sum()
    factor = np.where(np.isnan(open_ex), np.where(before > 0, before, 1), np.exp(log_factor))
    hazard = np.concatenate([closed, factor[:, None] * standard[top:]], axis=1)
    complete = -np.expm1(-hazard[:, : OPEN_AGE + 1])
    complete[:, OPEN_AGE] = 1
    return complete, _expectancy(hazard[:, OPEN_AGE:])


def _expectancy(hazard: Array) -> Array:
    """At the first age, with deaths in the middle of their year."""
    return 0.5 + np.exp(-np.cumsum(hazard, axis=1)).sum(axis=1)
