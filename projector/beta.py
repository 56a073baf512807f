"""Fertility by age as a Beta distribution (INE 2022, section 3.1)."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from .axes import Array, ratio

NEWTON_STEPS = 30


@dataclass(frozen=True)
class BetaCurve:
    """A calendar on the exact ages from `ages.start` to `ages.stop`, by its mean and variance `(...)`."""

    mean_age: Array
    variance: Array
    ages: range

    @classmethod
    def fit(cls, rates: Array, ages: range) -> Self:
        """With the moments of `rates` `(..., age)`, each age taken at its middle."""
        return cls(*_moments(rates, ages), ages)

    def is_possible(self) -> NDArray[np.bool_]:
        """A mean near either end leaves no room for the variance."""
        room = (self.mean_age - self.ages.start) * (self.ages.stop - self.mean_age)
        return (self.variance > 0) & (self.variance < room)

    def calendar(self) -> Array:
        """`(..., age)`: differences of the distribution function, so that they sum to 1."""
        from scipy.special import betainc  # Slow to import, and only this model needs it.

        width = len(self.ages)
        mean = (self.mean_age - self.ages.start) / width
        size = mean * (1 - mean) * width**2 / self.variance - 1
        a, b = (mean * size)[..., None], ((1 - mean) * size)[..., None]
        return np.diff(betainc(a, b, np.linspace(0, 1, width + 1)), axis=-1)


def with_mean_age(rates: Array, mean_age: Array, ages: range) -> Array:
    """The calendar `(..., age)` nearest to `rates` that has this mean: each age's rate is multiplied by exp(k·age)."""
    offsets = np.array(ages) + 0.5 - mean_age[..., None]
    calendar = ratio(rates, rates.sum(axis=-1, keepdims=True))
    for _ in range(NEWTON_STEPS):
        mean, variance = _moments(calendar, ages)
        calendar = calendar * np.exp(np.clip(ratio(mean_age - mean, variance), -1, 1)[..., None] * offsets)
        calendar = ratio(calendar, calendar.sum(axis=-1, keepdims=True))
    return calendar


def _moments(rates: Array, ages: range) -> tuple[Array, Array]:
    middles, shares = np.array(ages) + 0.5, ratio(rates, rates.sum(axis=-1, keepdims=True))
    mean = shares @ middles
    return mean, (shares * (middles - mean[..., None]) ** 2).sum(axis=-1)
