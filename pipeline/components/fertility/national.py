"""The models of the territory's fertility."""

from abc import abstractmethod

import numpy as np

from ....projector.axes import AGE_DIM, BIRTHPLACE_DIM, MEN, OPEN_AGE, REGION_DIM, Array, ratio
from ....projector.cohorts import cohort_flows, cohort_rates
from ...running import provenance
from ..model import TABLE_KEYS, Model
from ..projection_context import Context, Observed
from ..yearly_rates import YearlyRates, by_year, table_rates
from . import levels
from .assumptions import Fertility, keep_rates, rates_by_order
from .regional import RegionalFertilityModel, Uniform
from .trends import observed_male_share, trend_fertility


class FertilityModel(Model):
    section = "fertility"

    @abstractmethod
    def project(self, context: Context) -> Fertility:
        """With the regions' rates only if it has its own."""


class LogTrend(FertilityModel):
    name = "log_trend"
    uses = ("first_t", "regions")
    trends = ("fertility",)

    def project(self, context: Context) -> Fertility:
        context.keep(provenance.FERTILITY_TREND)
        return _from_rates(context, trend_fertility(context.views, context.years)[:, :, None])


class OrderTrend(FertilityModel):
    name = "order_trend"
    uses = ("regions",)
    trends = ("order_fertility",)

    def project(self, context: Context) -> Fertility:
        return _from_rates(context, rates_by_order(context, context.years, [context.territory.whole]))


class Totals(FertilityModel):
    name = "totals"
    uses = ("tfr", "tfr_sd", "native", "foreign", "deviations", "calendar_window_years", "regions")
    trends = ("fertility_calendar",)

    def project(self, context: Context) -> Fertility:
        rates = levels.total_fertility(context)[..., None] * levels.observed_calendar(context)
        return _from_rates(context, rates[:, None])


class Beta(FertilityModel):
    name = "beta"
    uses = (*Totals.uses, "mean_age", "native.mean_age", "foreign.mean_age", "join_years")
    trends = ("fertility_calendar",)

    def project(self, context: Context) -> Fertility:
        rates = levels.total_fertility(context)[..., None] * levels.beta_calendars(context)
        return _from_rates(context, rates[:, None])


class Table(FertilityModel):
    name = "table"
    uses = (*TABLE_KEYS, "regions")

    def project(self, context: Context) -> Fertility:
        table, territory = context.table("fertility"), context.territory

        def cohorts(years: range, areas: list[str]) -> Array:
            cells = table.array(years, areas, by_sex=False)
            return cells if table.is_by_cohort else (cohort_flows if table.is_count else cohort_rates)(cells)

        def by_age(years: range, areas: list[str]) -> Array | None:
            is_given = table.has(areas) and not table.is_by_cohort and not table.is_count and years
            return table.array(years, areas, by_sex=False) if is_given else None

        if "sex" in table.columns:
            level = [territory.whole] if table.has([territory.whole]) else territory.regions
            births = table.array(context.years, level).sum(axis=(REGION_DIM, BIRTHPLACE_DIM, AGE_DIM))
            male_share = ratio(births[:, MEN], births.sum(axis=1), empty=0.5)
        else:
            male_share = _male_share(context)
        national = by_age(context.years, [territory.whole])
        return Fertility(
            table_rates(context, table, cohorts),
            male_share,
            _no_rates(context) if national is None else national,
            by_age(context.regional_years, territory.regions),
        )


class Zero(FertilityModel):
    name = "zero"

    def project(self, context: Context) -> Fertility:
        return Fertility(YearlyRates(by_year(_no_rates(context))), np.full(len(context.years), 0.5), _no_rates(context))


def project_fertility(context: Context) -> Fertility:
    model = FertilityModel.chosen(context.settings)
    fertility = model.project(context)
    if not context.regional_years or fertility.rates.regional:
        return fertility
    regional = RegionalFertilityModel.chosen(context.settings) if "regions" in model.uses else Uniform()
    return regional.project(context, fertility)


def _from_rates(context: Context, rates: Array) -> Fertility:
    """From the territory's rates `(year, 1, birthplace, age)`. One schedule stands for every birthplace."""
    if context.territory.regions != [context.territory.whole] or not context.regional_years:
        keep_rates(context, context.years, [context.territory.whole], rates)
    return Fertility(YearlyRates(by_year(cohort_rates(rates))), _male_share(context), rates)


def _male_share(context: Context) -> Array:
    def observe() -> Observed:
        share = observed_male_share(context.views)
        return Observed(share, context.window_of("male_share")[-1], "the window's mean")

    return context.path("fertility.male_share", observe)


def _no_rates(context: Context) -> Array:
    return np.zeros((len(context.years), 1, 1, OPEN_AGE + 1))
