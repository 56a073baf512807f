"""A series as a sum of random components, each with its own variance, seen through noise of known variance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from ..axes import Array

ROUNDS = 20
START = 0.03**2
"""Each variance starts from that of a change of 3%, which weighs as one observation."""
VAGUE = 4.0
"""The variance of a mean or a slope about which nothing is known, on the scale of logarithms."""


def drift(size: int) -> Array:
    """The covariances of a random walk that ends at zero."""
    steps = np.arange(size)[::-1]
    return np.minimum.outer(steps, steps).astype(float)


def season(size: int, periods_a_year: int) -> Array:
    places = np.arange(size) % periods_a_year
    return (places[:, None] == places) - 1 / periods_a_year


def solved(covariance: Array, right: Array) -> Array:
    return cho_solve(cho_factor(covariance, check_finite=False), right, check_finite=False)


@dataclass(frozen=True)
class Observations:
    """`values` have the covariance `known + Σ variance × shape`."""

    values: Array
    known: Array
    shapes: Sequence[Array]

    def covariance(self, variances: Array) -> Array:
        return self.known + np.tensordot(variances, self.shapes, 1)

    def fitted_variances(self) -> Array:
        """The most likely, by a fixed point of the likelihood's equations, held off zero by `START`."""
        variances, shapes = np.full(len(self.shapes), START), np.array(self.shapes)
        for _ in range(ROUNDS if len(self.values) else 0):
            precision = solved(self.covariance(variances), np.eye(len(self.values)))
            weights = precision @ self.values
            seen, expected = variances * (shapes @ weights @ weights), variances * np.tensordot(shapes, precision, 2)
            variances = variances * (np.maximum(seen, 0) + START / variances) / (np.maximum(expected, 0) + 1)
        return variances
