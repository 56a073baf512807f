"""The fixed sizes and positions of the array axes, which the package's docstring describes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Positions = NDArray[np.integer[Any]]

OPEN_AGE = 100
AGES = np.arange(OPEN_AGE + 1)
MEN, WOMEN = 0, 1
NATIVE = 0
NEWBORN = 0
MONTHS = 12


def ratio(numerator: Array, denominator: Array, empty: float = 0.0) -> Array:
    """The quotient, or `empty` in the cells where the denominator is zero."""
    shape = np.broadcast_shapes(np.shape(numerator), np.shape(denominator))
    return np.divide(numerator, denominator, out=np.full(shape, empty, dtype=float), where=denominator != 0)
