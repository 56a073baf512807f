"""The models of the territory's mortality."""

from abc import abstractmethod
from dataclasses import replace

import numpy as np

from ....projector.axes import OPEN_AGE
from ....projector.life_table import LifeTable
from ...errors import InputError, SettingsError
from ...running import provenance
from ...running.arrays import AGES, SEXES, read_array
from ...running.provenance import Reading
from ...settings.projection_schema import ProjectionSettings
from ..model import TABLE_KEYS, Model
from ..projection_context import Context, Observed
from ..user_table import UserTable
from ..yearly_rates import YearlyRates, by_year, table_rates
from .assumptions import Mortality, step_rates
from .logistic import E0_TOLERANCE, logistic_tables
from .regional import RegionalMortalityModel, Uniform
from .trends import trend_life_tables


class MortalityModel(Model):
    section = "mortality"

    @abstractmethod
    def project(self, context: Context) -> Mortality:
        """With the regions' rates only if it has its own."""


class ExponentialTrend(MortalityModel):
    name = "exponential_trend"
    uses = (
        *("window_years", "lag_years", "first_t", "smoothing_order", "smoothing_passes", "infant_window_years"),
        *("level_years", "ax_trend", "ax_window_years", "ax_lag_years", "ax_first_t", "regions"),
    )
    trends = ("mortality", "ax")

    def project(self, context: Context) -> Mortality:
        context.keep(provenance.MORTALITY_TREND)
        return Mortality.of(trend_life_tables(context.views, context.years))


class Logistic(MortalityModel):
    name = "logistic"
    uses = ("e0_men", "e0_women", "smoothing_order", "smoothing_passes", "shock_years", "logistic", "regions")
    trends = ("e0", "mortality_pattern")

    def further_trends(self, settings: ProjectionSettings) -> tuple[str, ...]:
        return ("shock_e0",) if settings.mortality.shock_years else ()

    def project(self, context: Context) -> Mortality:
        return Mortality.of(logistic_tables(context, _pattern(context)))


class Totals(MortalityModel):
    name = "totals"
    uses = ("e0_men", "e0_women", "regions")
    trends = ("mortality_pattern",)

    def project(self, context: Context) -> Mortality:
        pattern = _pattern(context)
        year, keys = context.window_of("mortality_pattern")[-1], ("mortality.e0_men", "mortality.e0_women")
        paths = [
            context.path(key, lambda e0=e0: Observed(e0, year)) for key, e0 in zip(keys, pattern.ex[:, 0], strict=True)
        ]
        targets = np.stack(paths, axis=-1)[:, None]
        tables = pattern.with_life_expectancy(targets)
        missed = np.argwhere(np.abs(tables.ex[..., 0] - targets) > E0_TOLERANCE)
        if len(missed):
            position, _, sex = missed[0]
            raise SettingsError(
                f"Setting {keys[sex]}: no scaling of the observed rates gives it in {context.years[position]}."
            )
        return Mortality.of(tables)


class Table(MortalityModel):
    name = "table"
    uses = (*TABLE_KEYS, "regions")

    def project(self, context: Context) -> Mortality:
        table, territory = context.table("mortality"), context.territory
        rates = table_rates(context, table, lambda years, areas: step_rates(_user_tables(table, years, areas)))
        level = [territory.whole] if table.has([territory.whole]) else territory.regions
        tables = _user_tables(table, context.years, level)
        tables = LifeTable(tables.qx.mean(axis=1, keepdims=True), tables.ax.mean(axis=1, keepdims=True))
        return Mortality(rates, tables) if rates.regional else Mortality.of(tables)


class Zero(MortalityModel):
    name = "zero"

    def project(self, context: Context) -> Mortality:
        qx = np.zeros((len(context.years), 1, len(SEXES), OPEN_AGE + 1))
        qx[..., OPEN_AGE] = 1
        tables = LifeTable(qx, np.full(qx.shape, 0.5))
        return Mortality(YearlyRates(by_year(np.zeros_like(step_rates(tables)))), tables)


def project_mortality(context: Context) -> Mortality:
    model = MortalityModel.chosen(context.settings)
    mortality = model.project(context)
    if not context.regional_years or mortality.rates.regional:
        return mortality
    regional = RegionalMortalityModel.chosen(context.settings) if "regions" in model.uses else Uniform()
    return replace(mortality, rates=replace(mortality.rates, regional=regional.rates(context, mortality)))


def _pattern(context: Context) -> LifeTable:
    """The territory's latest table, `(sex, age)`."""
    view = "workings.mortality_pattern"
    context.keep(Reading(view, "sex, age", ("qx", "ax"), public_view="rates.pooled_life_tables"))
    return LifeTable(*(read_array(context.views, view, name, sex=SEXES, age=AGES) for name in ("qx", "ax")))


def _user_tables(table: UserTable, years: range, areas: list[str]) -> LifeTable:
    """A blank ax takes the same default as in a loaded life table that has no deaths beside it."""
    qx = table.array(years, areas)[..., 0, :]
    ax = table.array(years, areas, "ax")[..., 0, :] if "ax" in table.columns else np.full(qx.shape, np.nan)
    ax = np.where(np.isnan(ax), LifeTable.from_probabilities(qx).ax, ax)
    lacking = np.argwhere((qx[..., OPEN_AGE] == 0) | ~np.isfinite(ax[..., OPEN_AGE]))
    if len(lacking):
        position, area, _ = lacking[0]
        raise InputError(
            f"{table.path} has no whole life table for {areas[area]} in {years[position]}. Give one, with ax at "
            f"age {OPEN_AGE} if nobody dies at {OPEN_AGE - 1}."
        )
    return LifeTable(qx, ax)
