"""The probabilities of dying in the age groups of an abridged life table. Arrays are `(table, group)`."""

import numpy as np
from numpy.typing import NDArray

from .axes import MEN, WOMEN, Array, Positions, ratio
from .life_table import default_ax

GREVILLE_SLOPE = 0.095
"""Of the logarithm of the death rate with age, in Greville's (1943) formula for a group's qx."""


def qx_from_survivors(lx: Array) -> Array:
    """1 in the last group, and in any that nobody reaches."""
    following = np.append(lx[:, 1:], np.zeros((len(lx), 1)), axis=1)
    return 1 - ratio(following, np.maximum(lx, 0))


def qx_from_rates(mx: Array, ax: Array, widths: Positions, is_woman: NDArray[np.bool_]) -> Array:
    """A single age takes its `ax`, or the default where that is NaN. A wider group takes Greville's formula.

    `widths` is `(group)`, in years, and `is_woman` is `(table)`.
    """
    default = np.where(is_woman[:, None], default_ax(mx, WOMEN), default_ax(mx, MEN))
    ax = np.where(np.isnan(ax), default, np.minimum(ax, 1))
    waiting = np.where(widths == 1, 1 - ax, 0.5 + widths / 12 * (mx - GREVILLE_SLOPE))
    return np.minimum(widths * mx / (1 + widths * mx * waiting), 1)
