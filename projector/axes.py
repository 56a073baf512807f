"""The fixed sizes, positions and labels of the array axes, which the package's docstring describes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Positions = NDArray[np.integer[Any]]

OPEN_AGE = 100
AGES = np.arange(OPEN_AGE + 1)
NEWBORN = 0
MONTHS = 12

REGION_DIM, SEX_DIM, BIRTHPLACE_DIM, AGE_DIM = range(-4, 0)
"""Counted from the end, so that they also hold with years or months in front."""
PERSON_DIMS = (SEX_DIM, BIRTHPLACE_DIM, AGE_DIM)
"""What is summed for a region's total."""

MEN, WOMEN = 0, 1
SEXES, SEX_WORDS = ("M", "F"), ("men", "women")
NATIVE, FOREIGN = 0, 1
BIRTHPLACES = ("native", "foreign")
NATIONALITIES = ("national", "foreign")


def ratio(numerator: Array, denominator: Array, empty: float = 0.0) -> Array:
    """The quotient, or `empty` in the cells where the denominator is zero."""
    shape = np.broadcast_shapes(np.shape(numerator), np.shape(denominator))
    return np.divide(numerator, denominator, out=np.full(shape, empty, dtype=float), where=denominator != 0)
