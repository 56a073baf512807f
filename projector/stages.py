"""A migration flow's path in three stages (INE 2022, section 5.1)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .axes import Array, ratio


def year_from_first_half(first_quarter: float, second_quarter: float, second_half_ratio: float, one_off: bool) -> float:
    """The whole year. A second quarter that is a one-off counts in the year, but says nothing of its second half.

    >>> year_from_first_half(100, 300, 1.5, one_off=False), year_from_first_half(100, 300, 1.5, one_off=True)
    (1000.0, 700.0)
    """
    usual_half = first_quarter + (first_quarter if one_off else second_quarter)
    return first_quarter + second_quarter + second_half_ratio * usual_half


def mean_second_half_ratio(first_halves: Array, second_halves: Array) -> Array:
    """Over the years of `(year, group)` that have both halves, and moves in the first. NaN for a group with none."""
    ratios = np.ma.masked_invalid(second_halves / np.where(first_halves > 0, first_halves, np.nan))
    return ratios.mean(axis=0).filled(np.nan) if len(ratios) else np.full(first_halves.shape[1], np.nan)


@dataclass(frozen=True)
class StagedPath:
    """A curve `a + b ln t` through two `anchors`, with t = 1 at the first, until `turn_year`; then lines to `targets`.

    Anchors and targets are `(year, value)`. Within `join_years` of a corner the line becomes a cubic that rounds it and
    still passes through it, so every target is met. The curve is left as it is, so it does not depend on the targets.
    """

    anchors: tuple[tuple[int, float], tuple[int, float]]
    turn_year: int
    targets: Sequence[Sequence[float]]
    join_years: int

    def at(self, years: np.ndarray) -> Array:
        (first_year, first), (last_year, last) = self.anchors
        growth = (last - first) / np.log(last_year - first_year + 1)

        def curve(year: np.ndarray | int) -> Array:
            return first + growth * np.log(year - first_year + 1)

        knots, values = np.array([(self.turn_year, curve(self.turn_year)), *self.targets]).T
        slopes = np.diff(values) / np.diff(knots)
        # The harmonic mean, or zero where the path turns round, keeps a corner from overshooting its target.
        corners = ratio(2 * np.maximum(slopes[:-1] * slopes[1:], 0), slopes[:-1] + slopes[1:])
        tangents = np.array([growth / (self.turn_year - first_year + 1), *corners, slopes[-1]])

        piece = np.clip(np.searchsorted(knots, years) - 1, 0, len(slopes) - 1)
        reach = np.minimum(self.join_years, np.diff(knots) / 2)[piece]

        def bend(distance: Array) -> Array:
            along = np.clip(ratio(distance, reach), 0, 1)
            return reach * along * (1 - along) ** 2

        lines = np.interp(years, knots, values)
        lines += (tangents[piece] - slopes[piece]) * bend(years - knots[piece])
        lines -= (tangents[piece + 1] - slopes[piece]) * bend(knots[piece + 1] - years)
        return np.where(years <= self.turn_year, curve(years), lines)
