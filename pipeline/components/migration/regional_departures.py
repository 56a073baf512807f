"""The models of the regions' emigration. The consistency factors then bring their emigrants to the territory's."""

from abc import abstractmethod
from dataclasses import dataclass

from ....projector.axes import Array
from ..model import Model
from ..projection_context import Context
from ..yearly_rates import ByYear, YearlyRates, constant, uniform
from . import patterns


@dataclass(frozen=True)
class Departures:
    """What a model of the territory's emigration gives."""

    rates: YearlyRates
    index: Array | None = None
    """`(year, sex, birthplace)`, where the rates are that times the observed calendar."""


class RegionalDeparturesModel(Model):
    section = "emigration.regions"

    @abstractmethod
    def rates(self, context: Context, national: Departures) -> ByYear: ...


class OwnCalendars(RegionalDeparturesModel):
    """The territory's index, times each region's differential and calendar."""

    name = "observed"
    trends = ("emigration", "regional_emigration")

    def rates(self, context: Context, national: Departures) -> ByYear:
        patterns.keep_departure_patterns(context, "emigration")
        levels = patterns.regional_levels(context, "emigration", "differential")[..., None]
        calendars = patterns.calendars(context, "emigration", context.lenders)
        unit_rates = patterns.observed_step_rates(context, levels * calendars)
        if national.index is not None:
            return indexed(national.index, unit_rates)
        # The observed index only places the emigrants, since the consistency factors set their level.
        index = patterns.differentials(context, "emigration", "synthetic_index", [context.territory.whole])
        return constant(index[..., None] * unit_rates)


class Uniform(RegionalDeparturesModel):
    name = "uniform"

    def rates(self, context: Context, national: Departures) -> ByYear:
        return uniform(context, national.rates)


def indexed(index: Array, unit_rates: Array) -> ByYear:
    """An index `(year, sex, birthplace)` times the rates for an index of 1."""
    return lambda position: index[position][..., None] * unit_rates
