"""Summary measures of a year's events and of a stock. Age or cohort is the last axis."""

import numpy as np

from .axes import AGES, Array, ratio


def total_fertility(cohort_rates: Array) -> Array:
    return cohort_rates.sum(axis=-1)


def mean_age_at_birth(cohort_rates: Array) -> Array:
    """NaN for a schedule with no births.

    Over the year, a cohort's mean exact age is its age on 31 December. So this equals the mean of `x + 0.5` over the
    age-specific rates that the cohort rates came from.
    """
    return ratio((cohort_rates * AGES).sum(axis=-1), cohort_rates.sum(axis=-1), empty=np.nan)


def mean_age(stock: Array) -> Array:
    """With everyone at `x + 0.5`, the open group included; NaN where there is nobody."""
    return ratio((stock * (AGES + 0.5)).sum(axis=-1), stock.sum(axis=-1), empty=np.nan)


def median_age(stock: Array) -> Array:
    """The exact age that halves the stock, linear within a year of age; NaN where there is nobody."""
    reached = np.cumsum(stock, axis=-1)
    half = reached[..., -1:] / 2
    age = (reached < half).sum(axis=-1, keepdims=True)
    beyond = ratio(np.take_along_axis(reached, age, -1) - half, np.take_along_axis(stock, age, -1), empty=np.nan)
    return (age + 1 - beyond)[..., 0]
