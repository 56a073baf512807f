"""Life expectancy on a logistic curve with two asymptotes (INE 2022, section 4.1; Eustat 2017)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .axes import Array
from .errors import UnreachableLifeExpectancyError
from .joins import fading

LOWER_STEP = 0.25
"""The spacing of the lower asymptotes that are tried, in years."""
LOG_HEADROOM = (-14.0, 14.0)
"""The upper asymptote is sought this far above the highest observation, as a logarithm of years."""
HALVINGS = 60
TOLERANCE = 1e-6


@dataclass(frozen=True)
class LogisticPath:
    """`ln((upper − e0) / (e0 − lower)) = intercept + slope × (year − last_year)`, plus the last year's fading gap."""

    lower: Array
    upper: Array
    intercept: Array
    slope: Array
    last_year: int
    last_e0: float
    gap_years: int

    def fitted(self, years: np.ndarray) -> Array:
        logit = self.intercept + self.slope * (years - self.last_year)
        return self.lower + (self.upper - self.lower) / (1 + np.exp(logit))

    def at(self, years: np.ndarray) -> Array:
        gap = self.last_e0 - self.fitted(np.array([self.last_year]))
        return self.fitted(years) + gap * fading(years - self.last_year, self.gap_years)

    def through(self, targets: Sequence[tuple[int, float]], years: np.ndarray) -> Array:
        """The path, bent to meet each `(year, e0)`. A target's gap fades in a line to the targets on either side."""
        target_years, goals = np.array(targets).T
        return self.at(years) + np.interp(years, [self.last_year, *target_years], [0, *(goals - self.at(target_years))])


def fit_logistic(
    years: np.ndarray, e0: Array, lowers: tuple[float, float], goal: float | tuple[int, float], gap_years: int
) -> LogisticPath:
    """The curve with the least squared error in `e0`, among those with a lower asymptote within `lowers`.

    `goal` is the upper asymptote, or a `(year, e0)` that it is solved to reach. The observations lie between the two.
    """
    candidates = np.unique(np.append(np.arange(*lowers, LOWER_STEP), lowers[1]))
    candidates = candidates[candidates < e0.min()][:, None]

    def curves(lower: Array, upper: Array) -> LogisticPath:
        logits, time = np.log((upper - e0) / (e0 - lower)), years - years[-1]
        slope = (logits * (time - time.mean())).sum(axis=-1, keepdims=True) / (len(time) * time.var())
        intercept = logits.mean(axis=-1, keepdims=True) - slope * time.mean()
        return LogisticPath(lower, upper, intercept, slope, int(years[-1]), float(e0[-1]), gap_years)

    if isinstance(goal, tuple):
        year, target = np.array([goal[0]]), goal[1]
        low, high = (np.full(candidates.shape, bound) for bound in LOG_HEADROOM)
        reach = [curves(candidates, e0.max() + np.exp(bound)).at(year) for bound in (low, high)]
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            is_short = (curves(candidates, e0.max() + np.exp(middle)).at(year) < target) == (reach[0] < reach[1])
            low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
        uppers = e0.max() + np.exp(low)
        is_met = np.abs(curves(candidates, uppers).at(year)[:, 0] - target) < TOLERANCE
        if not is_met.any():
            raise UnreachableLifeExpectancyError(float(np.min(reach)), float(np.max(reach)))
        candidates, uppers = candidates[is_met], uppers[is_met]
    else:
        uppers = np.full(candidates.shape, goal)
    best = ((curves(candidates, uppers).fitted(years) - e0) ** 2).sum(axis=-1).argmin()
    return curves(candidates[best], uppers[best])
