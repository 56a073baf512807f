"""The moving average over ages. `workings.smoothing_weights` is its twin in SQL, and a test keeps them equal."""

import numpy as np

from .axes import Array, ratio


def moving_average_weights(size: int, order: int) -> Array:
    """The matrix `(age, source age)` of one pass. At the ends the window shrinks symmetrically: 1, 3, 5.

    >>> (moving_average_weights(6, 5) > 0).sum(axis=1).tolist()
    [1, 3, 5, 5, 3, 1]
    """
    ages = np.arange(size)
    reach = np.minimum(order // 2, np.minimum(ages, ages[::-1]))[:, None]
    return (np.abs(ages[:, None] - ages) <= reach) / (2 * reach + 1)


def smooth_profile(profile: Array, order: int, passes: int) -> Array:
    """Smooth along the last axis, then rescale each profile to its former sum."""
    weights = np.linalg.matrix_power(moving_average_weights(profile.shape[-1], order), passes)
    smoothed = profile @ weights.T
    return smoothed * ratio(profile.sum(axis=-1, keepdims=True), smoothed.sum(axis=-1, keepdims=True))


def smooth_mortality(by_age: Array, order: int, passes: int) -> Array:
    """Smooth `qx` or `ax` along the last axis, leaving age 0 and the open group as they are."""
    smoothed = by_age.copy()
    weights = np.linalg.matrix_power(moving_average_weights(by_age.shape[-1] - 2, order), passes)
    smoothed[..., 1:-1] = by_age[..., 1:-1] @ weights.T
    return smoothed
