"""Making expected events meet counted ones at the detail given, and keeping their shape below it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ..axes import PERSON_DIMS, REGION_DIM, Array, Positions, ratio
from ..margins import Margin, fit_margins

NOT_SPLIT = -1


@dataclass(frozen=True)
class Counts:
    """One series of figures, which do not overlap. Every array but the first two has a value for each figure."""

    holder: Positions
    """For each place, the group of places that it is counted in, or -1."""
    covered: Array
    """`(month, group)`: the share of the days that is counted. In those, a cell with no figure had no events."""
    month: Positions
    months: int
    """How many months each figure is for, from its `month`."""
    group: Positions
    sex: Positions
    """Like the next, `NOT_SPLIT` in every figure or in none."""
    birthplace: Positions
    first_age: Positions
    last_age: Positions
    events: Array
    is_partial: bool = False
    """Whether it says nothing of the sexes, birthplaces and outer ages that it has no figure for."""

    def margin(self, expected: Array, ages: Positions) -> tuple[Margin, Array]:
        """For cells that begin at these `ages`. Also returns the share of each of its groups that is counted.

        The rest of a month that is mostly counted goes on at that pace. The rest of another stays as expected.
        """
        edges = np.unique(ages)
        first, last = (np.searchsorted(edges, each, side="right") - 1 for each in (self.first_age, self.last_age))
        sizes = [
            1 if np.all(own == NOT_SPLIT) else size for own, size in zip(self._splits, expected.shape[2:4], strict=True)
        ]
        sex, birthplace = (np.maximum(own, 0) % size for own, size in zip(self._splits, sizes, strict=True))
        shape = (len(self.covered), self.covered.shape[1] + 1, *sizes, len(edges))

        # Group 0 is free, the next ones hold each month and place's cells with no figure, and the rest are the figures.
        blocks = 1 + np.arange(self.covered.size).reshape(self.covered.shape)
        table = np.zeros(shape, dtype=np.int32)
        table[:, :-1] = np.where(self.covered > 0, blocks, 0)[..., None, None, None]
        if self.is_partial:
            inside = np.zeros(shape[2:], dtype=bool)
            inside[sex, birthplace] = (np.arange(len(edges)) >= first.min()) & (np.arange(len(edges)) <= last.max())
            table *= inside
        starts = np.ravel_multi_index((self.month, self.group, sex, birthplace, first), shape)
        starts, one, figure = np.unique(starts, return_index=True, return_inverse=True)
        widths = (last - first + 1)[one]
        painted = np.repeat(np.arange(len(starts)), widths)
        cells = starts[painted] + np.arange(len(painted)) - np.repeat(np.cumsum(widths) - widths, widths)
        table.ravel()[cells + table[0].size * np.arange(self.months)[:, None]] = 1 + self.covered.size + painted

        groups = np.broadcast_to(table[:, self.holder][..., np.searchsorted(edges, ages)], expected.shape)
        counted = np.concatenate([np.zeros(1 + self.covered.size), np.bincount(figure, self.events, len(starts))])
        covered = np.concatenate([[0], self.covered.ravel(), self.covered[self.month[one], self.group[one]]])
        sums = counted + (1 - covered) * np.bincount(groups.ravel(), expected.ravel(), len(counted))
        sums = np.where(covered > 1 / 2, ratio(counted.astype(float), covered), sums)
        return Margin(np.ascontiguousarray(groups), np.where(covered > 0, sums, np.nan)), covered

    def tells_apart(self, places: np.ndarray) -> bool:
        """Whether no figure is of both these places and others."""
        return not np.isin(np.intersect1d(self.holder[places], self.holder[~places]), self.group).any()

    @property
    def _splits(self) -> tuple[Positions, Positions]:
        return self.sex, self.birthplace


@dataclass(frozen=True)
class Met:
    events: Array
    covers: list[Array]
    """For each series, the share of each cell's events that it counts."""
    missed: Array
    """`(series)`: the share of each one's events that later ones put elsewhere, or took away."""

    @property
    def covered(self) -> Array:
        return reduce(np.maximum, self.covers)

    def shares(self, places: np.ndarray | slice = slice(None)) -> Array:
        """`(series, month)`: the share of the month's events in these places that each series counts."""
        events = self.events[:, places]
        weights = np.where(events.any(axis=(REGION_DIM, *PERSON_DIMS), keepdims=True), events, 1)
        return np.array([np.average(each[:, places], (1, 2, 3, 4), weights) for each in self.covers])


def meet(
    expected: Array, ages: Positions, series: Sequence[Counts], fallback: Array, kept: Margin | None = None
) -> Met:
    """Where the series disagree, the last one holds, unless a margin is to be `kept` above them all.

    `fallback`, which broadcasts to the events, places those that are counted where none were expected.
    """
    found = [each.margin(expected, ages) for each in series]
    margins = [margin for margin, _ in found] + ([kept] if kept else [])
    cells = expected
    for margin in margins:
        if (is_unexpected := (margin.sums > 0) & (margin.sums_of(cells) == 0)).any():
            cells = cells + is_unexpected[margin.groups] * fallback * (1e-6 / fallback.max())
        cells = margin.met_by(cells)
    if len(margins) > 1:
        # Fitting them together fails if one empties a cell that the last one needs. Then they stay as met in turn.
        together = fit_margins(cells, margins)[0]
        cells = together if np.allclose(margins[-1].sums_of(together), margins[-1].sums_of(cells)) else cells
    missed = [np.nansum(np.abs(each.sums_of(cells) - each.sums)) / max(np.nansum(each.sums), 1) for each, _ in found]
    return Met(cells, [covered[margin.groups] for margin, covered in found], np.array(missed))
