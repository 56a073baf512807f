"""Fitting a table to its margins."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .axes import Array, ratio

SMALLEST_SHARE = 1e-12
"""Lets a region take members of a group that its records lack, when the totals leave no other way."""
LOG_ODDS_RANGE = 100.0
HALVINGS = 64
SWEEPS = 200
SETTLED = 1e-10


@dataclass(frozen=True)
class Margin:
    groups: NDArray[np.integer]
    """The group of each cell of the table."""
    sums: Array
    """What each group must add up to; NaN for one that is free."""

    def sums_of(self, cells: Array) -> Array:
        return np.bincount(self.groups.ravel(), cells.ravel(), len(self.sums)).astype(float)

    def met_by(self, cells: Array) -> Array:
        """The cells, scaled group by group."""
        factors = np.where(np.isnan(self.sums), 1, ratio(self.sums, self.sums_of(cells)))
        return cells * factors[self.groups].reshape(cells.shape)


def fit_margins(seed: Array, margins: Sequence[Margin]) -> tuple[Array, float]:
    """Iterative proportional fitting (Deming and Stephan, 1940). It keeps the seed's odds ratios and its zeros.

    The last margin is met. Also returns the share of the people that the worst margin has in other groups, which is
    zero unless the margins contradict each other.
    """
    cells, total = seed.astype(float).ravel(), max(float(np.nansum(margins[-1].sums)), np.finfo(float).tiny)

    for _ in range(SWEEPS):
        before = cells
        for margin in margins:
            cells = margin.met_by(cells)
        if np.abs(cells - before).sum() <= SETTLED * total:
            break
    misfit = max(np.nansum(np.abs(margin.sums_of(cells) - margin.sums)) for margin in margins) / total / 2
    return cells.reshape(seed.shape), float(misfit)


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
