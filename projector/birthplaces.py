"""Splitting by birthplace the moves of a table that lacks it."""

from collections.abc import Callable

import numpy as np

from .axes import BIRTHPLACE_DIM, FOREIGN, Array, ratio

LARGEST_SHIFT, HALVINGS = 8.0, 40


def split_by_odds(moves: Array, people: Array, odds: float) -> Array:
    """`(region, sex, 1, cohort)` in two, where the foreign-born of `people` are `odds` times as likely to move.

    >>> split_by_odds(np.full((1, 1, 1, 1), 10.0), np.array([80.0, 20.0]).reshape(1, 1, 2, 1), 4).ravel().tolist()
    [5.0, 5.0]
    """
    weights = people * np.array([[1], [odds]])
    foreign = ratio(weights[:, :, FOREIGN:], weights.sum(axis=BIRTHPLACE_DIM, keepdims=True))
    return moves * np.concatenate([1 - foreign, foreign], axis=BIRTHPLACE_DIM)


def shift_for_net(net: Callable[[float], float], wanted: float) -> float:
    """The shift in log odds at which a rising function is `wanted`, or comes nearest."""
    shift, step = 0.0, LARGEST_SHIFT
    for _ in range(HALVINGS):
        step /= 2
        shift += step if net(shift) < wanted else -step
    return shift
