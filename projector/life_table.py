"""Complete life tables (INE 2012, section 3.1). `rates.life_tables` is their twin in SQL; a test compares them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from .axes import MEN, NEWBORN, OPEN_AGE, WOMEN, Array, ratio

LOG_FACTOR_RANGE = 12.0
HALVINGS = 48
INFANT_AX = (
    ((0.02300, 0.08307), (0.14929, 0.02832, 0.29915), (-1.99545, 3.26021, 0)),
    ((0.01724, 0.06891), (0.14903, 0.04667, 0.31411), (-2.05527, 3.88089, 0)),
)
"""By sex, the death rates at which the rule changes, and the intercept and slope of each piece."""


@dataclass(frozen=True)
class LifeTable:
    """Tables with a radix of 1. Both arrays are `(..., age)`.

    `ax` is the time lived at an age by those who die at it. In the open group, `qx` is 1 and `ax` is `ex`.
    """

    qx: Array
    ax: Array

    def __getitem__(self, position: int | slice) -> Self:
        """Along the first axis."""
        return type(self)(self.qx[position], self.ax[position])

    @classmethod
    def from_survivors(cls, lx: Array, ax: Array) -> Self:
        qx = np.ones_like(lx)
        qx[..., :-1] = np.maximum(1 - ratio(lx[..., 1:], lx[..., :-1]), 0)  # Rounding can put a ratio above 1.
        return cls(qx, np.broadcast_to(ax, qx.shape))

    @classmethod
    def from_probabilities(cls, qx: Array) -> Self:
        """With the default `ax`, for `(..., sex, age)`. In the open group it is 1 over the age before's rate."""
        mx = qx / (1 - qx / 2)
        ax = np.stack([default_ax(mx[..., sex, :], sex) for sex in (MEN, WOMEN)], axis=-2)
        ax[..., OPEN_AGE] = ratio(np.ones(1), mx[..., OPEN_AGE - 1], empty=np.inf)
        return cls(qx, ax)

    @classmethod
    def from_rates(cls, mx: Array, ax: Array) -> Self:
        """The table of age-specific death rates. In the open group, `ax` becomes `1 / mx`."""
        qx = np.minimum(mx / (1 + (1 - np.minimum(ax, 1)) * mx), 1)
        qx[..., OPEN_AGE] = 1
        ax = np.broadcast_to(ax, qx.shape).copy()
        ax[..., OPEN_AGE] = 1 / mx[..., OPEN_AGE]
        return cls(qx, ax)

    @classmethod
    def from_cohort_rates(cls, rates: Array, standard: "LifeTable") -> Self:
        """The table whose `cohort_death_rates` these are. NaN where nobody ever dies in the open group.

        The rates fix `Lx`, and so life expectancy at birth. Each `lx` lies between two of them, and is placed where the
        standard's is, so the standard's own rates give the standard back.
        """
        survival, standard_survival = _survival(rates), _survival(standard.cohort_death_rates())
        person_years = np.cumprod(survival, axis=-1)
        open_years = ratio(person_years[..., OPEN_AGE], 1 - survival[..., OPEN_AGE], empty=np.nan)
        person_years[..., OPEN_AGE] = open_years
        to_birthday = ratio(standard.lx[..., 1:], standard.person_years[..., :-1], empty=1)
        place = ratio(_log(to_birthday), _log(standard_survival[..., 1:]), empty=0.5)
        lx = np.ones_like(person_years)
        lx[..., 1:] = person_years[..., :-1] * survival[..., 1:] ** place
        next_lx = np.concatenate([lx[..., 1:], np.zeros_like(lx[..., :1])], axis=-1)
        ax = ratio(person_years - next_lx, lx - next_lx, empty=0.5)
        ax[..., :OPEN_AGE] = np.clip(ax[..., :OPEN_AGE], 0, 1)  # Where nobody dies, it is rounding over rounding.
        return cls.from_survivors(lx, ax)

    def with_life_expectancy(self, e0: Array) -> Self:
        """The table with all its death rates multiplied by one factor, so that it gives `e0` `(...)`."""
        log_factor, step = np.zeros(np.broadcast_shapes(e0.shape, self.qx.shape[:-1])), LOG_FACTOR_RANGE
        for _ in range(HALVINGS):
            step /= 2
            trial = self.from_rates(self.mx * np.exp(log_factor)[..., None], self.ax)
            log_factor += np.where(trial.ex[..., 0] > e0, step, -step)
        return self.from_rates(self.mx * np.exp(log_factor)[..., None], self.ax)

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


def default_ax(mx: Array, sex: int) -> Array:
    """For one sex's death rates `(..., age)`: a half, and Andreev and Kingkade's rule at age 0."""
    limits, intercepts, slopes = INFANT_AX[sex]
    piece = np.searchsorted(limits, mx[..., 0], side="right")
    ax = np.full(mx.shape, 0.5)
    ax[..., 0] = np.array(intercepts)[piece] + np.array(slopes)[piece] * mx[..., 0]
    return ax


def _survival(cohort_rates: Array) -> Array:
    return np.maximum(2 - cohort_rates, 0) / (2 + cohort_rates)


def _log(shares: Array) -> Array:
    return np.log(np.maximum(shares, np.finfo(float).tiny))
