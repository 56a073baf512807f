"""The models of mortality."""

from dataclasses import dataclass

import numpy as np

from ....projector.axes import OPEN_AGE, Array
from ....projector.brass import brass_table
from ....projector.life_table import LifeTable
from ...errors import InputError, SettingsError
from ...projection.user_tables import UserTable
from ...running import provenance
from ...running.arrays import AGES, SEXES, read_array
from ...running.provenance import Reading
from .. import schedules
from ..projection_context import ByYear, Context, Observed, Part, by_year, table_part, uniform
from .logistic import E0_TOLERANCE, logistic_tables


@dataclass(frozen=True)
class Mortality:
    part: Part
    standard: LifeTable
    """`(year, 1, sex, age)`: the territory's tables, or where it has none of its own, the mean of its regions'."""


def project_mortality(context: Context) -> Mortality:
    settings, territory = context.settings.mortality, context.territory
    part = None
    if settings.model == "table":
        table = context.table("mortality")
        part = table_part(
            context, table, lambda years, areas: _cohort_rates(_user_tables(context, table, years, areas))
        )
        level = [territory.whole] if table.has([territory.whole]) else territory.regions
        tables = _user_tables(context, table, context.years, level)
        tables = LifeTable(tables.qx.mean(axis=1, keepdims=True), tables.ax.mean(axis=1, keepdims=True))
    else:
        tables = MODELS[settings.model](context)
    if part and part.regional:
        return Mortality(part, tables)

    national = by_year(_cohort_rates(tables) * (settings.model != "zero"))
    return Mortality(Part(national, _regional(context, tables, national) if context.regional_years else None), tables)


def _cohort_rates(tables: LifeTable) -> Array:
    return tables.cohort_death_rates()[..., None, :]


def _regional(context: Context, tables: LifeTable, national: ByYear) -> ByYear:
    settings, years = context.settings.mortality, context.regional_years
    if settings.model == "zero" or settings.regions.model == "uniform":
        return uniform(context, national)
    regions = context.territory.regions
    if settings.regions.model == "brass":
        context.keep(provenance.BRASS_TREND)
        alpha, beta = schedules.brass_trend(context.views, regions, years)
    else:
        view, columns = "rates.pooled_brass_parameters", ("brass_alpha", "brass_beta")
        context.keep(Reading(view, "region as area, sex", columns))
        pooled = (read_array(context.views, view, name, region=regions, sex=SEXES) for name in columns)
        alpha, beta = (each[None].repeat(len(years), axis=0) for each in pooled)
    return lambda position: _cohort_rates(brass_table(tables[position], alpha[position], beta[position]))


def _exponential_trend(context: Context) -> LifeTable:
    context.keep(provenance.MORTALITY_TREND)
    return schedules.trend_life_tables(context.views, context.years)


def _pattern(context: Context) -> LifeTable:
    """The territory's latest table, `(sex, age)`."""
    view = "private.mortality_pattern"
    context.keep(Reading(view, "sex, age", ("qx", "ax"), public_view="rates.pooled_life_tables"))
    return LifeTable(*(read_array(context.views, view, name, sex=SEXES, age=AGES) for name in ("qx", "ax")))


def _logistic(context: Context) -> LifeTable:
    return logistic_tables(context, _pattern(context))


def _totals(context: Context) -> LifeTable:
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
    return tables


def _zero(context: Context) -> LifeTable:
    qx = np.zeros((len(context.years), 1, len(SEXES), OPEN_AGE + 1))
    qx[..., OPEN_AGE] = 1
    return LifeTable(qx, np.full(qx.shape, 0.5))


def _user_tables(context: Context, table: UserTable, years: range, areas: list[str]) -> LifeTable:
    """A blank ax takes the same default as in a loaded life table that has no deaths beside it."""
    qx = table.array(years, areas)[..., 0, :]
    ax = table.array(years, areas, "ax")[..., 0, :] if "ax" in table.columns else np.full(qx.shape, np.nan)
    ax = np.where(np.isnan(ax), LifeTable.from_probabilities(qx).ax, ax)
    lacking = np.argwhere((qx[..., OPEN_AGE] == 0) | ~np.isfinite(ax[..., OPEN_AGE]))
    if len(lacking):
        position, area, _ = lacking[0]
        raise InputError(
            f"{table.path} has no whole life table for {areas[area]} in {years[position]}. Give one, with ax at "
            "age 100 if nobody dies at 99."
        )
    return LifeTable(qx, ax)


MODELS = {"exponential_trend": _exponential_trend, "logistic": _logistic, "totals": _totals, "zero": _zero}
