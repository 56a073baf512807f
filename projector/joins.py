"""Joining a model's path to the last observed year, which the model does not pass through."""

import numpy as np

from .axes import Array, ratio


def fading(elapsed: np.ndarray, years: int) -> Array:
    """How much of the last observed year's gap is left. With 0 years there is no join.

    >>> fading(np.array([0, 1, 4, 9]), 4).tolist()
    [1.0, 0.75, 0.0, 0.0]
    """
    return np.maximum(1 - elapsed / years, 0) if years else np.zeros(np.shape(elapsed))


def joined_calendars(modelled: Array, modelled_base: Array, observed_base: Array, left: Array) -> Array:
    """Calendars `(year, ..., age)` that follow the model's growth from the observed rates (INE 2022, section 3.1).

    The ratio of the observed calendar to the model's in that year is carried forward, by the share `left` `(year)`.
    """
    correction = ratio(observed_base, modelled_base, empty=1)
    joined = modelled * (1 + left.reshape(-1, *[1] * correction.ndim) * (correction - 1))
    return ratio(joined, joined.sum(axis=-1, keepdims=True))
