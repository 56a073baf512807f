"""Regions' rates as multiples of the territory's, drawn towards 1 by how little their own events say."""

import numpy as np

from .axes import AGE_DIM, AGES, PERSON_DIMS, REGION_DIM, Array, ratio

GROUP_YEARS = 5


def shrunk_ratio(events: Array, expected: Array, prior: Array | float, weight: float) -> Array:
    """Observed over expected events, as if `weight` more had been expected and had come at the ratio `prior`.

    >>> shrunk_ratio(np.array([0.0, 2000.0]), np.array([1.0, 1000.0]), 1, 9).round(2).tolist()
    [0.9, 1.99]
    """
    return (events + weight * prior) / (expected + weight)


def regional_ratios(events: Array, expected: Array, weight: float) -> Array:
    """By cell, from events `(region, sex, birthplace, age)` and those expected at the territory's rates.

    A region's ratio is drawn towards 1, that of each sex and birthplace towards the region's, and that of each group of
    five ages towards those.
    """
    level: Array | float = 1.0
    for axes in (PERSON_DIMS, AGE_DIM):
        level = shrunk_ratio(events.sum(axes, keepdims=True), expected.sum(axes, keepdims=True), level, weight)
    firsts = AGES[::GROUP_YEARS]
    events, expected = (np.add.reduceat(cells, firsts, axis=-1) for cells in (events, expected))
    return shrunk_ratio(events, expected, level, weight)[..., AGES // GROUP_YEARS]


def regional_move_rates(moves: Array, exposure: Array, weight: float, is_regional: bool) -> Array:
    """`(region, sex, birthplace, cohort)`: the territory's rates, times the regions' ratios if the moves are theirs."""
    # Those who left were there, so the territory has no rate above 1.
    total = moves.sum(axis=REGION_DIM)
    rates = ratio(total, np.maximum(exposure.sum(axis=REGION_DIM), total))
    return rates * (regional_ratios(moves, rates * exposure, weight) if is_regional else np.ones(exposure.shape))


def scaled_to(cells: Array, totals: Array) -> Array:
    """`(region, ...)` in proportion, so that each region has its total."""
    factors = ratio(totals, cells.reshape(len(cells), -1).sum(axis=1))
    return cells * factors.reshape(-1, *[1] * (cells.ndim - 1))


def regional_shares(weights: Array) -> Array:
    """Each region's share of each cell of `(region, sex, birthplace, cohort)`.

    A cell that no region has takes the regions' shares of all the cells.
    """
    overall = ratio(weights.sum(axis=PERSON_DIMS, keepdims=True), weights.sum(), empty=1 / len(weights))
    totals = weights.sum(axis=REGION_DIM)
    return np.where(totals > 0, ratio(weights, totals), overall)


def rates_near_standard(deaths: Array, exposure: Array, standard: Array) -> Array:
    """Death rates `(..., age)`. An age with hardly anyone in it leans on the standard, at the level of all the ages."""
    standard = standard * ratio(deaths.sum(axis=-1), (standard * exposure).sum(axis=-1), empty=1)[..., None]
    return standard * shrunk_ratio(deaths, standard * exposure, 1, 1)


def schedule_at_latest_level(births: Array, women: Array) -> Array:
    """Rates `(1, birthplace, age)` with the ages of all the years, scaled to give the last one's births.

    `births` are the territory's, `(year, 1, birthplace, age)`, and `women` the same by region.
    """
    schedule = ratio(births.sum(axis=0), women.sum(axis=(0, 1)))
    return schedule * ratio(births[-1].sum(axis=-1), (schedule * women[-1]).sum(axis=(0, -1)))[..., None]
