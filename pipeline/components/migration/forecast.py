"""The forecast of migration: yearly totals by region from their rule, with the patterns of the latest tables."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ....projector.axes import (
    BIRTHPLACE_DIM,
    FOREIGN,
    PERSON_DIMS,
    REGION_DIM,
    Array,
    ratio,
)
from ....projector.birthplaces import shift_for_net, split_by_odds
from ....projector.cohorts import cohort_flows, moving_rates
from ....projector.migration_levels import ARRIVALS, DEPARTURES, INTERNAL_IN, INTERNAL_OUT, flows_for_net
from ....projector.relative import regional_move_rates
from ....projector.ungrouping import standard_migrants
from ...running.arrays import AGES, BIRTHPLACES, NATIONALITIES, SEXES, read_array
from ..forecast_context import FLOWS, IN_WORDS, Context, nearest_known
from ..mortality.forecast import Mortality

VIEW = "staging.recent_moves"
_MOVES = f"""(
    select flow, year, area, sex, coalesce(birthplace, 'all') as birthplace, age, macros.exact_sum(migrants) as migrants
    from {VIEW} group by all
)"""
POSITIONS = {"immigration": ARRIVALS, "emigration": DEPARTURES, "internal": INTERNAL_OUT}
NOMINAL_RATE = 0.01
"""The level of a flow that has no yearly table, until a month of it is known."""


@dataclass(frozen=True)
class Migration:
    context: Context
    arrivals: Array
    """Their pattern, `(region, sex, birthplace, cohort)`, like the rates of the next two."""
    departures: Array
    internal: Array
    years: dict[str, list[int]]
    """Those behind each flow's pattern; none where it has no table."""
    flows: Array
    """The yearly totals that the levels rest on, as `Past.flows` up to their last year."""

    @classmethod
    def fit(cls, context: Context, mortality: Mortality) -> Self:
        context.views.evaluate(VIEW)
        observed = {flow: _Observed.read(context, flow) for flow in FLOWS}
        moves = {flow: each.moves for flow, each in observed.items()}
        if len(context.birthplaces) > 1:
            moves = _by_birthplace(context, observed, mortality)
        weight, patterns = context.settings.small_areas.prior_events, {}
        for flow, each in observed.items():
            if flow == "immigration":
                people = np.broadcast_to(each.lived.sum(axis=PERSON_DIMS, keepdims=True), each.lived.shape)
                patterns[flow] = regional_move_rates(moves[flow], people, weight, each.is_regional) * people
            else:
                rates = regional_move_rates(moves[flow], each.lived, weight, each.is_regional)
                patterns[flow] = moving_rates(np.minimum(rates, 1), True)
        arrivals, departures, internal = patterns.values()
        years = {flow: each.years for flow, each in observed.items()}
        last = max((own[-1] for own in years.values() if own), default=context.start.year - 1)
        return cls(
            context, arrivals, departures, internal, years, context.past.flows[: last + 1 - context.past_years.start]
        )

    @property
    def next_year(self) -> int:
        """The first after `flows`."""
        return self.context.past_years.start + len(self.flows)

    def last_year(self, flow: str) -> int | None:
        """Behind its level."""
        known = np.flatnonzero(~np.isnan(self.flows[:, POSITIONS[flow], 0]))
        return self.context.past_years[known[-1]] if self.years[flow] and len(known) else None

    def with_net(self, net: Array) -> Self:
        """With one more year, in which the regions' net migration of all kinds was `net`."""
        people = nearest_known(self.context.past.stocks)[len(self.flows)]
        totals = self.totals(self.next_year, people)
        foreign = net - totals[INTERNAL_IN] + totals[INTERNAL_OUT]
        totals[ARRIVALS], totals[DEPARTURES] = flows_for_net(totals[ARRIVALS], totals[DEPARTURES], foreign)
        return replace(self, flows=np.concatenate([self.flows, totals[None]]))

    def totals(self, year: int, people: Array) -> Array:
        """`(flow, region)`, on the positions of `migration_levels`, in a year that opens with `people` `(region)`."""
        stocks = nearest_known(self.context.past.stocks)[: len(self.flows)]
        totals = self.context.level_rule.totals(self.flows, stocks, people, max(year + 1 - self.next_year, 0))
        totals = np.where(np.isnan(totals), NOMINAL_RATE * people, totals)
        totals[[INTERNAL_IN, INTERNAL_OUT]] *= len(people) > 1
        return totals

    def national_shares(self, flow: str) -> Array | None:
        """The nationals' share of a flow, `(region, sex, birthplace)`: if its latest table has nationality."""
        context = self.context
        regions, is_split = context.territory.regions, len(context.birthplaces) > 1
        groups = f"""(
            select
                area, sex, if({is_split}, coalesce(birthplace, 'all'), 'all') as birthplace, nationality,
                macros.exact_sum(migrants) as migrants
            from {VIEW} where flow = '{flow}' and year = {max(self.years[flow], default=0)} group by all
        )"""
        cells = {"sex": SEXES, "birthplace": ("all", *BIRTHPLACES), "nationality": NATIONALITIES}
        moves = read_array(
            context.views, groups, "migrants", 0, area=list(dict.fromkeys([*regions, context.territory.whole])), **cells
        )
        if not moves.any():
            return None
        moves = moves.sum(axis=2, keepdims=True) if moves[:, :, 0].any() else moves[:, :, 1:]
        usual = ratio(moves[..., 0].sum(axis=0), moves.sum(axis=(0, -1)), empty=0.5)
        return ((moves[..., 0] + usual) / (moves.sum(axis=-1) + 1))[: len(regions)]


@dataclass(frozen=True)
class _Observed:
    """A flow in the years of its pattern."""

    years: list[int]
    moves: Array
    """`(region, sex, birthplace, cohort)`, with one birthplace unless all of it is split. A table of the territory
    alone is shared out as in `Context.past`, and without any table the ages are a standard's."""
    lived: Array
    is_regional: bool

    @classmethod
    def read(cls, context: Context, flow: str) -> Self:
        views, territory = context.views, context.territory
        span = range(context.start.first_migration_year, context.start.quarter.year)
        areas = list(dict.fromkeys([*territory.regions, territory.whole]))
        cells = {"year": span, "area": areas, "sex": SEXES, "birthplace": ("all", *BIRTHPLACES), "age": AGES}
        moves = read_array(views, _MOVES, "migrants", 0, flow=flow, **cells)
        regional, national = moves[:, : len(territory.regions)], moves[:, -1:]
        loaded = np.flatnonzero(moves.any(axis=(REGION_DIM, *PERSON_DIMS)))[-context.settings.migration.pattern_years :]
        years = [span[position] for position in loaded]
        lived = cohort_flows(np.sum([context.exposure(year) for year in years or [context.start.year]], axis=0))
        people = lived.sum(axis=PERSON_DIMS, keepdims=True)
        if not years:
            shape = cohort_flows(standard_migrants()) * np.ones((1, len(SEXES), 1, 1)) / len(SEXES)
            return cls([], NOMINAL_RATE * people * shape, lived, False)
        is_regional = regional[loaded].any(axis=(REGION_DIM, *PERSON_DIMS), keepdims=True)
        totals = context.past.flows[np.array(years) - context.past_years.start, POSITIONS[flow]]
        shares = np.nan_to_num(ratio(totals, totals.sum(axis=1, keepdims=True)))
        moves = np.where(is_regional, regional[loaded], national[loaded] * shares[..., None, None, None])
        is_split = moves[:, :, :, 0].sum(axis=(1, 2, 3)) == 0
        _warn_of_gaps(context, flow, years[-1], moves[-1].sum(axis=PERSON_DIMS), bool(is_regional.any()))
        if len(context.birthplaces) > 1 and is_split[-1]:
            split = moves[is_split, :, :, 1:].sum(axis=0)
            return cls(years, split * ratio(moves.sum(), split.sum()), lived, bool(is_regional.any()))
        return cls(years, moves.sum(axis=(0, BIRTHPLACE_DIM))[:, :, None], lived, bool(is_regional.any()))


def _warn_of_gaps(context: Context, flow: str, year: int, moves: Array, is_regional: bool) -> None:
    if not is_regional:
        message = f"The {IN_WORDS[flow]} of {year} are not loaded by region, so every region has the territory's ages."
        context.warn("no_regional_table", message)
    people = context.stock(year).sum(axis=PERSON_DIMS)
    expected = people * ratio(moves.sum(), people[moves > 0].sum())
    if (is_absent := (moves == 0) & (expected > context.settings.small_areas.prior_events)).any():
        context.warn(
            "absent_moves",
            f"The {IN_WORDS[flow]} of {year} have no rows for {is_absent.sum()} region(s), such as "
            f"{context.territory.regions[int(is_absent.argmax())]}, so they are forecast to have hardly any. "
            "Load them.",
        )


def _by_birthplace(context: Context, observed: dict[str, _Observed], mortality: Mortality) -> dict[str, Array]:
    """Each flow's moves with two birthplaces.

    Where a table has none, moves between regions are split like the stock. In those across the border the foreign-born
    have higher odds, which are then shifted until the latest year gives the change in their stock.
    """
    odds = dict.fromkeys(FLOWS[:2], context.settings.migration.foreign_born_odds) | {"internal": 1.0}
    unsplit = [flow for flow, each in observed.items() if each.moves.shape[BIRTHPLACE_DIM] == 1]

    def split(flow: str, shift: float) -> Array:
        each, sign = observed[flow], {"immigration": 1, "emigration": -1}.get(flow, 0)
        return (
            split_by_odds(each.moves, each.lived, odds[flow] * np.exp(sign * shift)) if flow in unsplit else each.moves
        )

    shift, crossing = 0.0, [IN_WORDS[flow] for flow in FLOWS[:2] if flow in unsplit]
    common = [
        year
        for year in observed["immigration"].years
        if year in observed["emigration"].years and all(context.has_stock(each, True) for each in (year, year + 1))
    ]
    if crossing and common:
        year = common[-1]
        arrivals, departures = context.past.flows[year - context.past_years.start, [ARRIVALS, DEPARTURES]].sum(axis=-1)
        change = context.stock(year + 1) - context.stock(year) + mortality.deaths(year, context.exposure(year))

        def net(shift: float) -> float:
            shares = [
                ratio(moves[:, :, FOREIGN].sum(), moves.sum()) for moves in (split(flow, shift) for flow in FLOWS[:2])
            ]
            return float(arrivals * shares[0] - departures * shares[1])

        shift = shift_for_net(net, float(change[:, :, FOREIGN].sum()))
    for words in crossing:
        basis = f"so that the foreign-born change as in {common[-1]}" if common else "by migration.foreign_born_odds"
        context.warn("unsplit_migration", f"The yearly {words} have no birthplace, and are split {basis}.")
    return {flow: split(flow, shift) for flow in FLOWS}
