"""From ages to cohorts and back. Age or cohort is the last axis of every array here."""

from dataclasses import dataclass

import numpy as np

from .axes import AGES, MONTHS, NATIVE, NEWBORN, OPEN_AGE, Array, ratio


def cohort_stock(by_age: Array) -> Array:
    """The 1 January stock by cohort: nobody newborn yet, and ages 99 and 100+ together.

    >>> cohort_stock(np.ones(len(AGES)))[[0, 1, -2, -1]].tolist()
    [0.0, 1.0, 1.0, 2.0]
    """
    stock = np.zeros_like(by_age)
    stock[..., 1:] = by_age[..., :-1]
    stock[..., OPEN_AGE] += by_age[..., OPEN_AGE]
    return stock


def cohort_rates(by_age: Array) -> Array:
    """Each cohort's rate: the mean of the two ages that it passes through.

    The newborn get half the rate of age 0, because the step applies it to twice the time that they live in the year.
    """
    rates = by_age / 2
    rates[..., 1:] += by_age[..., :-1] / 2
    return rates


def moving_rates(rates: Array, is_by_cohort: bool) -> Array:
    """Rates of moving `(..., birthplace, age or cohort)` as the yearly step takes them.

    The native newborn's are halved. The foreign-born have no births in their mean stock, which is so already the time
    that they live in the territory.
    """
    by_cohort = rates.copy() if is_by_cohort else cohort_rates(rates)
    by_cohort[..., NEWBORN] = rates[..., NEWBORN]
    by_cohort[..., NATIVE, NEWBORN] /= 2
    return by_cohort


def cohort_flows(by_age: Array) -> Array:
    """A year's events by cohort: each age splits in halves, and all of 100+ belongs to the open cohort."""
    flows = cohort_rates(by_age)
    flows[..., OPEN_AGE] += by_age[..., OPEN_AGE] / 2
    return flows


@dataclass(frozen=True)
class LexisCells:
    """Values by age and cohort: `values[..., i]` belongs to `age[i]` and `cohort[i]`."""

    age: np.ndarray
    cohort: np.ndarray
    values: Array


def split_by_age(by_cohort: Array, before_birthday: Array) -> LexisCells:
    """Put the share `before_birthday` of each cohort at its 1 January age, and the rest at the next.

    The newborn are all age 0, whatever their share.
    """
    younger = (by_cohort * before_birthday)[..., 1:]
    older = by_cohort.copy()
    older[..., 1:] -= younger
    cohort = np.concatenate([AGES[1:], AGES])
    age = np.concatenate([AGES[:-1], AGES])
    order = np.lexsort((cohort, age))
    return LexisCells(age[order], cohort[order], np.concatenate([younger, older], axis=-1)[..., order])


def share_before_birthday(opening_by_age: Array, share: float) -> Array:
    """`share` for every cohort, but for the open one it applies only to those aged 99: the rest are 100+ already."""
    shares = np.full(opening_by_age.shape, share)
    oldest = opening_by_age[..., OPEN_AGE - 1 :]
    shares[..., OPEN_AGE] *= ratio(oldest[..., 0], oldest.sum(axis=-1))
    shares[..., NEWBORN] = 0
    return shares


def stock_by_age(by_cohort: Array, opening_by_age: Array, months: int) -> LexisCells:
    """The stock after `months` months, when that many twelfths of each cohort have had their birthday."""
    if months == MONTHS:
        return LexisCells(AGES, AGES, by_cohort)
    return split_by_age(by_cohort, share_before_birthday(opening_by_age, 1 - months / MONTHS))


def births_after_birthday(fertility: Array, empty: Array | float = 1 / 2) -> Array:
    """The share of a cohort's births at the older of its two ages, by the rates at those. `empty` where both are 0."""
    by_cohort = cohort_rates(fertility)
    return np.where(by_cohort > 0, ratio(fertility / 2, by_cohort), empty)
