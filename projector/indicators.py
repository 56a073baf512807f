"""Summary measures of age schedules, and the schedules of areas made of several regions."""

import numpy as np

from .axes import AGES, Array, ratio


def total_fertility(rates_by_age: Array) -> Array:
    return rates_by_age.sum(axis=-1)


def mean_age(rates_by_age: Array) -> Array:
    """The mean age of a schedule `(..., age)`, with events at `x + 0.5`; NaN for a schedule with no events."""
    return ratio((rates_by_age * (AGES + 0.5)).sum(axis=-1), rates_by_age.sum(axis=-1), empty=np.nan)


def pooled_rates(rates: Array, exposure: Array, membership: Array) -> Array:
    """Each area's summed events over its summed exposure, `(area, ...)`.

    `rates` and `exposure` are `(region, ...)`, and `membership` is `(area, region)` of ones and zeros. At an age
    with nobody in the area, its regions count alike, so an area of one region has that region's rates.
    """
    pooled_exposure = np.tensordot(membership, exposure, axes=1)
    unweighted = np.tensordot(membership / membership.sum(axis=1, keepdims=True), rates, axes=1)
    weighted = ratio(np.tensordot(membership, rates * exposure, axes=1), pooled_exposure)
    return np.where(pooled_exposure > 0, weighted, unweighted)
