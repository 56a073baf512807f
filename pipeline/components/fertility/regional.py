"""The models of the regions' fertility. The consistency factors then bring their births to the territory's."""

from abc import abstractmethod
from dataclasses import replace

import numpy as np

from ....projector.axes import AGE_DIM, Array
from ....projector.cohorts import cohort_rates
from ...running import provenance
from ..model import Model
from ..projection_context import Context
from ..yearly_rates import uniform
from .assumptions import Fertility, keep_rates, rates_by_order
from .trends import GompertzTrend


class RegionalFertilityModel(Model):
    section = "fertility.regions"

    @abstractmethod
    def project(self, context: Context, national: Fertility) -> Fertility:
        """The territory's, with the regions' rates added."""


class Gompertz(RegionalFertilityModel):
    name = "gompertz"
    uses = ("window_years", "lag_years", "first_t", "smoothing_order", "smoothing_passes", "smooth_base", "join_years")
    trends = ("regional_fertility",)

    def project(self, context: Context, national: Fertility) -> Fertility:
        years, settings = context.regional_years, context.settings
        # Where the territory has no rates by age, the regions' level is left to the consistency factors.
        tfr = national.national_by_age[: len(years), 0].sum(axis=AGE_DIM)
        regions = settings.fertility.regions
        trend = GompertzTrend(settings.fertility, settings.birthplaces, regions.smooth_base, regions.join_years)
        rates, warnings = trend.rates(context.views, context.territory.regions, years, np.where(tfr > 0, tfr, 1))
        context.warnings += warnings
        context.keep(provenance.REGIONAL_FERTILITY_TREND)
        return _with_regions(context, national, rates)


class OrderTrend(RegionalFertilityModel):
    name = "order_trend"
    trends = ("regional_order_fertility",)

    def project(self, context: Context, national: Fertility) -> Fertility:
        return _with_regions(context, national, rates_by_order(context, context.regional_years, context.lenders))


class Uniform(RegionalFertilityModel):
    name = "uniform"

    def project(self, context: Context, national: Fertility) -> Fertility:
        return replace(national, rates=replace(national.rates, regional=uniform(context, national.rates)))


def _with_regions(context: Context, national: Fertility, by_age: Array) -> Fertility:
    """From their rates `(year, region, birthplace, age)`."""
    keep_rates(context, context.regional_years, context.territory.regions, by_age)
    rates = replace(national.rates, regional=lambda position: cohort_rates(by_age[position]))
    return replace(national, rates=rates, regional_by_age=by_age)
