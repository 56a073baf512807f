"""The models of migration between regions."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace

from ....projector.axes import Array
from ....projector.moves import Moves
from ...running.arrays import AGES, SEXES, read_by_pair, read_pairs
from ...running.provenance import Reading
from ..model import TABLE_KEYS, Model
from ..projection_context import Context, Observed
from . import patterns

SHARES, POOLED_SHARES = "rates.destination_shares", "rates.small_area_destinations"


@dataclass(frozen=True)
class Internal:
    moves: Callable[[int], Moves | None]
    """From the year's position in the projection."""
    totals: Array | None = None
    """By year, the people that the rates are scaled to yield."""


class InternalModel(Model):
    section = "internal"

    @abstractmethod
    def project(self, context: Context) -> Internal:
        """Asked only of a run with several regions."""


class Index(InternalModel):
    name = "index"
    uses = ("level", "destinations", "life_stages")
    trends = ("internal",)

    def project(self, context: Context) -> Internal:
        rates = _latest_rates(context)
        level = context.path("internal.level", lambda: Observed(1, context.window_of("internal")[-1]))
        return Internal(lambda position: replace(rates, level=float(level[position])))


class Totals(InternalModel):
    name = "totals"
    uses = ("flow", "destinations", "life_stages")
    trends = ("internal",)

    def project(self, context: Context) -> Internal:
        rates = _latest_rates(context)
        moves = context.path("internal.flow", lambda: patterns.latest_flow(context, "internal", None))
        return Internal(lambda position: rates, moves)


class Table(InternalModel):
    name = "table"
    uses = TABLE_KEYS

    def project(self, context: Context) -> Internal:
        table = context.table("internal")
        pairs, cells = table.by_pair(context.regional_years, context.territory.regions)
        return Internal(lambda position: Moves(pairs, patterns.by_cohort(table, cells(position)), table.is_count))


class Zero(InternalModel):
    name = "zero"

    def project(self, context: Context) -> Internal:
        return Internal(lambda position: None)


def project_internal(context: Context) -> Internal:
    has_moves = context.regional_years and len(context.territory.regions) > 1
    return (InternalModel.chosen(context.settings) if has_moves else Zero()).project(context)


def _latest_rates(context: Context) -> Moves:
    context.note("internal.index", f"each region's, {patterns.index_years(context, 'internal')}", "data")
    patterns.keep_departure_patterns(context, "internal")
    context.keep(
        Reading(SHARES, "origin, destination, birthplace, sex", ("share",), is_by_pair=True),
        Reading(POOLED_SHARES, "origin as area, destination", ("share",)),
    )
    return _shared(_observed_rates(context), context.observed_moves)


def _shared(rates: Moves, earlier: list[Moves]) -> Moves:
    """An earlier scenario's, if they are the same, so that they are in memory once."""
    same = next((each for each in earlier if each.is_same(rates)), None)
    if same is None:
        earlier.append(rates)
    return same or rates


def _observed_rates(context: Context) -> Moves:
    """Each origin's index × its differential by sex × its calendar × the destination's share (INE 2013, chapter 6)."""
    views, regions = context.views, context.territory.regions
    index = patterns.regional_levels(context, "internal", "latest_index", ("all",))
    index = index * patterns.differentials(context, "internal", "sex_differential", context.lenders)
    leaving = index[..., None] * patterns.calendars(context, "internal", context.lenders)
    pairs = read_pairs(views, regions, SHARES, POOLED_SHARES)
    rates = read_by_pair(
        views, SHARES, "share", regions, pairs, sex=SEXES, birthplace=context.settings.birthplaces, age=AGES
    )
    rates += read_by_pair(views, POOLED_SHARES, "share", regions, pairs)[:, None, None, None]
    for block in pairs.blocks():
        rates[block] = patterns.observed_step_rates(context, rates[block] * leaving[pairs.origin[block]])
    return Moves(pairs, rates)
