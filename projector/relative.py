"""Regions' rates as multiples of the territory's, drawn towards 1 by how little their own events say."""

import numpy as np

from .axes import AGES, Array, ratio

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
    for axes in ((1, 2, 3), (3,)):
        level = shrunk_ratio(events.sum(axes, keepdims=True), expected.sum(axes, keepdims=True), level, weight)
    firsts = AGES[::GROUP_YEARS]
    events, expected = (np.add.reduceat(cells, firsts, axis=-1) for cells in (events, expected))
    return shrunk_ratio(events, expected, level, weight)[..., AGES // GROUP_YEARS]


def scaled_to(cells: Array, totals: Array) -> Array:
    """`(region, ...)` in proportion, so that each region has its total."""
    factors = ratio(totals, cells.reshape(len(cells), -1).sum(axis=1))
    return cells * factors.reshape(-1, *[1] * (cells.ndim - 1))
