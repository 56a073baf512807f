"""Between a year's events by cohort and its months' by age and cohort."""

import numpy as np

from ..axes import AGES, MONTHS, Array, ratio
from ..cohorts import split_by_age

_CELLS = split_by_age(np.zeros(len(AGES)), np.zeros(len(AGES)))
AGE, COHORT = _CELLS.age, _CELLS.cohort
"""Of each cell."""


def by_cohort(cells: Array) -> Array:
    return np.add.reduceat(cells, np.searchsorted(COHORT, AGES), axis=-1)


def in_months(yearly: Array, shares: Array, before_birthday: Array) -> Array:
    """`(..., cohort)` as `(month, ..., cell)`, with these shares `(month)` of it in each month.

    Over a year with no season, about `before_birthday` `(..., cohort)` of a cohort's events are at its 1 January age:
    nearly all in January, and nearly none in December. With one half, that share falls in a line.

    >>> ones = np.ones(AGES.shape)
    >>> in_months(24 * ones, np.full(12, 1 / 12), ones / 2)[[0, 11], 1].round(3).tolist()
    [1.917, 0.083]
    """
    along = (MONTHS, *[1] * yearly.ndim)
    ahead = (1 - (np.arange(MONTHS) + 0.5) / MONTHS).reshape(along)
    younger = ahead ** ratio(1 - before_birthday, before_birthday, empty=np.inf)
    return yearly[..., COHORT] * shares.reshape(along) * np.where(AGE < COHORT, younger[..., COHORT], _older(younger))


def _older(younger: Array) -> Array:
    return np.where(COHORT == 0, 1, 1 - younger[..., COHORT])
