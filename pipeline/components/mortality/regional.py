"""The models of the regions' mortality. The consistency factors then bring their deaths to the territory's."""

from abc import abstractmethod

from ....projector.axes import Array
from ....projector.brass import brass_table
from ....projector.life_table import LifeTable
from ...running import provenance
from ...running.arrays import SEXES, read_array
from ...running.provenance import Reading
from ...settings.projection_schema import ProjectionSettings
from ..model import Model
from ..projection_context import Context
from ..yearly_rates import ByYear, uniform
from .assumptions import Mortality, step_rates
from .trends import brass_trend

BRASS_AGES = ("first_age", "last_age", "last_age_in")


class RegionalMortalityModel(Model):
    section = "mortality.regions"

    @abstractmethod
    def rates(self, context: Context, national: Mortality) -> ByYear: ...


class Brass(RegionalMortalityModel):
    name = "brass"
    uses = ("window_years", "lag_years", "first_t", *BRASS_AGES)
    trends = ("brass",)

    def further_trends(self, settings: ProjectionSettings) -> tuple[str, ...]:
        return ("shock_brass",) if settings.mortality.shock_years else ()

    def rates(self, context: Context, national: Mortality) -> ByYear:
        context.keep(provenance.BRASS_TREND)
        alpha, beta = brass_trend(context.views, context.territory.regions, context.regional_years)
        return lambda position: _rates(national.standard[position], alpha[position], beta[position])


class PooledBrass(RegionalMortalityModel):
    name = "pooled_brass"
    uses = BRASS_AGES
    trends = ("regional_pattern", "mortality_pattern")

    def rates(self, context: Context, national: Mortality) -> ByYear:
        view, columns = "rates.pooled_brass_parameters", ("brass_alpha", "brass_beta")
        context.keep(Reading(view, "region as area, sex", columns))
        regions = context.territory.regions
        alpha, beta = (read_array(context.views, view, name, region=regions, sex=SEXES) for name in columns)
        return lambda position: _rates(national.standard[position], alpha, beta)


class Uniform(RegionalMortalityModel):
    name = "uniform"

    def rates(self, context: Context, national: Mortality) -> ByYear:
        return uniform(context, national.rates)


def _rates(standard: LifeTable, alpha: Array, beta: Array) -> Array:
    return step_rates(brass_table(standard, alpha, beta))
