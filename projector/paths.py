"""A quantity's path through given points in time (INE 2009, section 5.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.polynomial import Polynomial

from .axes import Array

Shape = Literal["linear", "flat_at_end", "flat_at_start", "polynomial"]


@dataclass(frozen=True)
class Path:
    """Constant before the first point and after the last.

    Between two points it is a line, or a parabola that is flat at the later or the earlier one. A `polynomial` passes
    through all the points from one of the `breaks` to the next.

    >>> Path([2008, 2018], [0, 100], "flat_at_end").at(np.array([2007, 2013, 2030])).tolist()
    [0.0, 75.0, 100.0]
    """

    years: Sequence[int]
    values: Sequence[float]
    shape: Shape = "linear"
    breaks: Sequence[int] = ()

    def at(self, years: np.ndarray) -> Array:
        known, values = np.array(self.years), np.array(self.values, dtype=float)
        if self.shape == "polynomial":
            return self._polynomials(known, values, np.clip(years, known[0], known[-1]))
        # The position counts points: 1.5 is half way from the second to the third.
        segment, along = np.divmod(np.interp(years, known, np.arange(len(known))), 1)
        eased = {"linear": along, "flat_at_end": along * (2 - along), "flat_at_start": along**2}[self.shape]
        return np.interp(segment + eased, np.arange(len(known)), values)

    def _polynomials(self, known: np.ndarray, values: Array, years: np.ndarray) -> Array:
        path = np.full(len(years), values[0])
        edges = sorted({known[0], *self.breaks, known[-1]})
        for start, end in pairwise(edges):
            piece = (known >= start) & (known <= end)
            curve = Polynomial.fit(known[piece], values[piece], deg=piece.sum() - 1)
            path = np.where((years > start) & (years <= end), curve(years), path)
        # At its own points it is exact: a fit could leave a zero just below zero.
        return np.where(np.isin(years, known), np.interp(years, known, values), path)
