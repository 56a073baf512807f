"""Complete life tables (INE 2012, section 3.1). `rates.life_tables` is their twin in SQL; a test compares them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from .axes import NEWBORN, OPEN_AGE, Array, ratio


@dataclass(frozen=True)
class LifeTable:
    """Tables with a radix of 1. Both arrays are `(..., age)`.

    `ax` is the time lived at an age by those who die at it. At 100, `qx` is 1 and `ax` is the life expectancy.
    """

    qx: Array
    ax: Array

    @classmethod
    def from_survivors(cls, lx: Array, ax: Array) -> Self:
        qx = np.ones_like(lx)
        qx[..., :-1] = 1 - ratio(lx[..., 1:], lx[..., :-1])
        return cls(qx, np.broadcast_to(ax, qx.shape))

    @classmethod
    def from_rates(cls, mx: Array, ax: Array) -> Self:
        """The table of age-specific death rates. In the open group, `ax` becomes `1 / mx`."""
        qx = np.minimum(mx / (1 + (1 - np.minimum(ax, 1)) * mx), 1)
        qx[..., OPEN_AGE] = 1
        ax = np.broadcast_to(ax, qx.shape).copy()
        ax[..., OPEN_AGE] = 1 / mx[..., OPEN_AGE]
        return cls(qx, ax)

    @cached_property
    def lx(self) -> Array:
        lx = np.ones_like(self.qx)
        lx[..., 1:] = np.cumprod(1 - self.qx[..., :-1], axis=-1)
        return lx

    @cached_property
    def person_years(self) -> Array:
        """The stationary population, `Lx`."""
        return self.lx * (1 - (1 - self.ax) * self.qx)

    @cached_property
    def mx(self) -> Array:
        return self.qx / (1 - (1 - self.ax) * self.qx)

    @cached_property
    def ex(self) -> Array:
        """Life expectancy; zero at ages that nobody reaches."""
        return ratio(np.cumsum(self.person_years[..., ::-1], axis=-1)[..., ::-1], self.lx)

    def cohort_death_rates(self) -> Array:
        """The rates `(..., cohort)` with which the yearly step turns the table's own `Lx` into itself."""
        closing = self.person_years
        opening = np.empty_like(closing)
        opening[..., NEWBORN] = 1
        opening[..., 1:] = closing[..., :-1]
        opening[..., OPEN_AGE] += closing[..., OPEN_AGE]
        # A cohort that the table never reaches has no survivors: the step gives that at a rate of 2.
        return ratio(2 * np.maximum(opening - closing, 0), opening + closing, empty=2)
