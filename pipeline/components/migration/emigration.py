"""The models of emigration out of the territory."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....projector.axes import OPEN_AGE, Array
from ...errors import DataError
from ...running.arrays import SEXES
from ...settings.hypotheses import OBSERVED, REGRESSION
from ...settings.projection_schema import ProjectionSettings
from ..model import TABLE_KEYS, Model
from ..projection_context import Context, Observed, figure
from ..yearly_rates import YearlyRates, constant, table_rates
from . import patterns
from .regional_departures import Departures, RegionalDeparturesModel, Uniform, indexed
from .regression import regressed_departures
from .stages import STAGE_KEYS, staged_flow

NOT_REGRESSED = (
    'Setting emigration.foreign.flow = "regression" needs emigration.model = "totals" and by_birthplace = false. '
    "Give it a path."
)


class EmigrationModel(Model):
    section = "emigration"

    @abstractmethod
    def project(self, context: Context, foreign_arrivals: Array) -> Departures:
        """With the regions' rates only if it has its own. `foreign_arrivals` are by year."""


class Index(EmigrationModel):
    name = "index"
    uses = ("index", "regions")
    trends = ("emigration",)

    def contradiction(self, settings: ProjectionSettings) -> str | None:
        if settings.by_birthplace and settings.emigration.index != OBSERVED:
            return (
                'Setting emigration.index is for all birthplaces together. With by_birthplace, leave it "observed", or '
                'state flows with emigration.model = "totals".'
            )
        return None

    def project(self, context: Context, foreign_arrivals: Array) -> Departures:
        unit_rates, whole = _unit_rates(context), [context.territory.whole]
        index = _index(context) * patterns.differentials(context, "emigration", "sex_differential", whole)
        return Departures(YearlyRates(indexed(index, unit_rates)), index)


class Totals(EmigrationModel):
    name = "totals"
    uses = (*patterns.GROUP_KEYS, "regression", "regions")
    trends = ("emigration",)

    def further_trends(self, settings: ProjectionSettings) -> tuple[str, ...]:
        return ("immigration",) if settings.emigration.foreign.flow == REGRESSION else ()

    def contradiction(self, settings: ProjectionSettings) -> str | None:
        return NOT_REGRESSED if settings.by_birthplace and settings.emigration.foreign.flow == REGRESSION else None

    def project(self, context: Context, foreign_arrivals: Array) -> Departures:
        def flow(group: str) -> Array:
            if context.settings.at(f"emigration.{group}.flow") == REGRESSION:
                return regressed_departures(context, foreign_arrivals)
            return patterns.flow_path(context, "emigration", group)

        return _from_flows(context, flow)


class Stages(EmigrationModel):
    name = "stages"
    uses = (*patterns.GROUP_KEYS, *STAGE_KEYS, "regions")
    trends = ("emigration",)

    def contradiction(self, settings: ProjectionSettings) -> str | None:
        return NOT_REGRESSED if settings.emigration.foreign.flow == REGRESSION else None

    def project(self, context: Context, foreign_arrivals: Array) -> Departures:
        return _from_flows(context, lambda group: staged_flow(context, "emigration", group))


class Table(EmigrationModel):
    name = "table"
    uses = (*TABLE_KEYS, "regions")

    def project(self, context: Context, foreign_arrivals: Array) -> Departures:
        table = context.table("emigration")
        return Departures(table_rates(context, table, lambda years, areas: patterns.user_moves(table, years, areas)))


class Zero(EmigrationModel):
    name = "zero"

    def project(self, context: Context, foreign_arrivals: Array) -> Departures:
        return Departures(YearlyRates(constant(np.zeros((1, len(SEXES), 1, OPEN_AGE + 1)))))


def project_emigration(context: Context, foreign_arrivals: Array) -> YearlyRates:
    model = EmigrationModel.chosen(context.settings)
    departures = model.project(context, foreign_arrivals)
    if not context.regional_years or departures.rates.regional:
        return departures.rates
    regional = RegionalDeparturesModel.chosen(context.settings) if "regions" in model.uses else Uniform()
    return replace(departures.rates, regional=regional.rates(context, departures))


def _unit_rates(context: Context) -> Array:
    """The territory's, for an index of 1: its observed calendar."""
    patterns.keep_departure_patterns(context, "emigration")
    return patterns.observed_step_rates(context, patterns.calendars(context, "emigration", [context.territory.whole]))


def _from_flows(context: Context, flow: Callable[[str], Array]) -> Departures:
    """`flow` gives a group's yearly totals. The step solves for the index that yields them."""
    unit_rates = _unit_rates(context)
    totals = patterns.totals_by_sex(context, "emigration", [flow(group) for group in context.settings.groups])
    totals = patterns.as_birthplaces(context, totals, axis=-1)
    index = np.ones_like(totals)
    return Departures(YearlyRates(indexed(index, unit_rates), totals=totals), index)


def _index(context: Context) -> Array:
    """Of both sexes, `(year, 1, birthplace)`."""
    whole, years = [context.territory.whole], patterns.index_years(context, "emigration")
    latest = patterns.differentials(context, "emigration", "latest_index", whole, ("all",))
    if context.settings.by_birthplace:
        assert context.settings.emigration.index == OBSERVED
        native, foreign = map(figure, latest.ravel().tolist())
        context.note("emigration.index", f"{native} for the native-born and {foreign} for the rest, {years}", "data")
        return latest.repeat(len(context.years), axis=0)
    index = context.path(
        "emigration.index", lambda: Observed(latest.item(), context.window_of("emigration")[-1], years)
    )
    if index.any() and not patterns.calendars(context, "emigration", whole).any():
        raise DataError("No departures abroad are loaded to give their ages. Load them, or set emigration.index to 0.")
    return index[:, None, None]
