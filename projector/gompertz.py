"""Regional fertility calendars by the relational Gompertz model (INE 2012, section 4.2)."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from .axes import Array, ratio
from .joins import fading, joined_calendars


@dataclass(frozen=True)
class FertilityCurve:
    """Fertility by age as shares that sum to 1, `(..., age)` from `first_age` on, and its interquartile range."""

    calendar: Array
    iqr: Array
    first_age: int

    def cumulative(self) -> Array:
        """The share of fertility reached by each exact age, from 0 at `first_age` to 1."""
        reached = np.cumsum(self.calendar, axis=-1)
        return np.concatenate([np.zeros_like(reached[..., :1]), ratio(reached, reached[..., -1:])], axis=-1)

    def share_by(self, age: Array) -> Array:
        """The share of fertility reached by an exact age `(...)`, linear within each year of age."""
        lived = np.clip(age[..., None] - self.first_age - np.arange(self.calendar.shape[-1]), 0, 1)
        return ratio((self.calendar * lived).sum(axis=-1), self.calendar.sum(axis=-1))

    def can_move_to(self, median_age: Array) -> NDArray[np.bool_]:
        """The model only stretches a curve, so the new median needs some fertility on each side of it."""
        share = self.share_by(median_age)
        return (share > 0) & (share < 1)

    def moved_to(self, median_age: Array, iqr: Array) -> "FertilityCurve":
        """Next year's curve. One that cannot reach its median stays as it is.

        With `Y(p) = −ln(−ln p)`, the model is `Y(new) = α + β·Y(old)`, where `β` is the old range over the new and
        `α` puts one half at the new median. That is `new = 0.5 ** ((ln old / ln old(median)) ** β)`.
        """
        movable = self.can_move_to(median_age)
        anchor = np.where(movable, self.share_by(median_age), 0.5)[..., None]
        beta = np.where(movable, self.iqr / iqr, 1)[..., None]
        with np.errstate(divide="ignore", over="ignore"):
            cumulative = 0.5 ** (np.abs(np.log(self.cumulative()) / np.log(anchor)) ** beta)
        return FertilityCurve(np.diff(cumulative, axis=-1), np.where(movable, iqr, self.iqr), self.first_age)


def chained_calendars(
    observed: FertilityCurve,
    medians: Array,
    ranges: Array,
    smoothed: Callable[[Array], Array],
    smooth_base: bool = False,
    join_years: int = 0,
) -> tuple[Array, NDArray[np.bool_]]:
    """Calendars `(year, ..., age)`, each moved from the year before's to its median and range `(year, ...)`.

    Also which curves `(...)` stayed as they were in some year. The last two arguments are of INE 2022, section 3.2.
    """
    base = replace(observed, calendar=smoothed(observed.calendar)) if smooth_base else observed
    curve, has_stayed, chain = base, np.zeros(medians.shape[1:], dtype=bool), []
    for median, spread in zip(medians, ranges, strict=True):
        has_stayed |= ~curve.can_move_to(median)
        curve = curve.moved_to(median, spread)
        chain.append(curve.calendar)
    # Only the output is smoothed: a curve smoothed at every step would flatten year after year.
    left = fading(np.arange(1, len(chain) + 1), join_years)
    return joined_calendars(smoothed(np.array(chain)), smoothed(base.calendar), observed.calendar, left), has_stayed
