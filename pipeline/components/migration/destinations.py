"""Where those who leave a region for another go."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ....projector.axes import Array, Positions, ratio
from ....projector.margins import Margin, fit_margins
from ....projector.moves import FULL_REGIONS, Pairs
from ....projector.relative import shrunk_ratio
from ...estimation.combined.sources.source import Series
from ...running.arrays import SEXES, read_by_pair, read_cells
from ..forecast_context import Context

VIEW = "staging.recent_pairs"


@dataclass(frozen=True)
class Destinations:
    pairs: Pairs
    stages: Positions
    """The first age of each life stage."""
    shares: Array
    """`(pair, sex, birthplace, stage)`, summing to 1 over an origin's pairs."""

    @classmethod
    def fit(cls, context: Context, pairs: Pairs, years: list[int]) -> Self:
        """A group's shares are drawn towards those of all the origin's moves, and those towards the regions' sizes."""
        stages, weight = (
            [0, *(age for age in context.settings.internal.life_stages if age <= 100)],
            context.settings.small_areas.prior_events,
        )
        is_split = len(context.birthplaces) > 1
        pooled = f"""(
            select
                origin, destination, sex, if({is_split}, coalesce(birthplace, 'all'), 'all') as birthplace, first_age,
                macros.exact_sum(migrants) as migrants
            from {VIEW} where year >= {min(years, default=0)} group by all
        )"""
        cells = {"sex": SEXES, "birthplace": ["all", *context.birthplaces * is_split], "first_age": stages}
        moves = read_by_pair(context.views, pooled, "migrants", context.territory.regions, pairs, **cells)
        moves = moves[:, :, 1:] + moves[:, :, :1] / 2 if is_split else moves
        sizes = (context.stock(context.start.year).sum(axis=(1, 2, 3))[pairs.destination] + 1) * (
            pairs.origin != pairs.destination
        )
        shares = ratio(sizes, pairs.by_origin(sizes)[pairs.origin])
        overall = moves.sum(axis=(1, 2, 3))
        shares = shrunk_ratio(overall, pairs.by_origin(overall)[pairs.origin], shares, 1)[:, None, None, None]
        return cls(pairs, np.array(stages), shrunk_ratio(moves, pairs.by_origin(moves)[pairs.origin], shares, weight))

    def moves(self, leaving: Array, edges: Positions, arrivals: Array) -> Array:
        """`(pair, sex, birthplace, group)` from each region's departures in groups of ages that begin at `edges`.

        Each pair is then scaled so that the regions have their `arrivals`, as far as their departures allow.
        """
        pairs = self.pairs
        cells = leaving[pairs.origin] * self.shares[..., np.searchsorted(self.stages, edges, side="right") - 1]
        totals = cells.sum(axis=(1, 2, 3))
        fitted, _ = fit_margins(
            totals, [Margin(pairs.destination, arrivals), Margin(pairs.origin, pairs.by_origin(totals))]
        )
        return cells * ratio(fitted, totals)[:, None, None, None]


def pairs_in_use(context: Context, series: Sequence[Series]) -> Pairs:
    """Among a few regions, all. Among many, those of the tables and these series, and each with the largest."""
    territory = context.territory
    regions, size = territory.regions, len(territory.regions)
    context.views.evaluate(VIEW)
    if size <= FULL_REGIONS:
        return Pairs(size, np.arange(size**2))
    ends = f"(select distinct origin, destination from {VIEW})"
    keys = [read_cells(context.views, ends, "1", {"origin": regions, "destination": regions})[0]]
    largest, each = int(context.stock(context.start.year).sum(axis=(1, 2, 3)).argmax()), np.arange(size)
    keys += [each * size + largest, largest * size + each]
    position = np.where(np.isin(territory.areas, regions), np.searchsorted(regions, territory.areas), -1)
    for own in series:
        origin, destination = position[own.rows["area"]], position[own.rows["destination"]]
        keys.append((origin * size + destination)[(origin >= 0) & (destination >= 0)])
    return Pairs(size, np.unique(np.concatenate(keys)))
