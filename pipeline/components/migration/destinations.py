"""Where those who leave a region for another go."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....projector.axes import OPEN_AGE, PERSON_DIMS, Array, Positions
from ....projector.destinations import destination_shares, with_arrivals
from ....projector.moves import Pairs
from ...running.arrays import SEXES, read_by_pair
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
        stages = [0, *(age for age in context.settings.internal.life_stages if age <= OPEN_AGE)]
        weight = context.settings.small_areas.prior_events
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
        people = context.stock(context.start.year).sum(axis=PERSON_DIMS)
        return cls(pairs, np.array(stages), destination_shares(pairs, moves, people, weight))

    def moves(self, leaving: Array, edges: Positions, arrivals: Array) -> Array:
        """`(pair, sex, birthplace, group)` from each region's departures in groups of ages that begin at `edges`.

        Each pair is then scaled so that the regions have their `arrivals`, as far as their departures allow.
        """
        pairs = self.pairs
        cells = leaving[pairs.origin] * self.shares[..., np.searchsorted(self.stages, edges, side="right") - 1]
        return with_arrivals(pairs, cells, arrivals)
