"""Splitting regional totals in two groups whose sums over the regions are given."""

import numpy as np

from .axes import Array, ratio

SMALLEST_SHARE = 1e-12
"""Lets a region take members of a group that its records lack, when the totals leave no other way."""
LOG_ODDS_RANGE = 100.0
HALVINGS = 64


def split_in_two(totals: Array, observed: Array, first_share: Array) -> Array:
    """Split `totals` `(region, ...)` into `(region, ..., 2)`, with `first_share` `(...)` of the sum in the first group.

    `observed` `(region, ..., 2)` gives each region's odds between the groups, and one factor scales all the odds.
    This is where iterative proportional fitting of the two margins ends, reached by bisection.
    """
    shares = np.clip(ratio(observed[..., 0], observed.sum(axis=-1), empty=0.5), SMALLEST_SHARE, 1 - SMALLEST_SHARE)
    odds = shares / (1 - shares)
    target = first_share * totals.sum(axis=0)
    shift, step = np.zeros_like(target), LOG_ODDS_RANGE
    for _ in range(HALVINGS):
        step /= 2
        shares = 1 - 1 / (1 + odds * np.exp(shift))
        shift += np.where((totals * shares).sum(axis=0) < target, step, -step)
    shares = np.where((first_share == 0) | (first_share == 1), first_share, shares)
    return totals[..., None] * np.stack([shares, 1 - shares], axis=-1)
