"""The models of fertility."""

from dataclasses import dataclass, replace

import numpy as np

from ....projector.axes import MEN, OPEN_AGE, Array, ratio
from ....projector.cohorts import cohort_flows, cohort_rates
from ....warehouse.rows import Rows
from ...errors import DataError
from ...running import provenance
from ...running.arrays import AGES, long_table, read_array
from ...running.provenance import Reading
from .. import schedules
from ..migration import patterns
from ..projection_context import Context, Observed, Part, by_year, table_part, uniform
from . import levels


@dataclass(frozen=True)
class Fertility:
    part: Part
    male_share: Array
    """By year."""
    national_by_age: Array
    """`(year, 1, birthplace, age)`: how a cohort's births split between its ages. Zeros split them evenly."""
    regional_by_age: Array | None = None


def project_fertility(context: Context) -> Fertility:
    settings = context.settings.fertility
    fertility = MODELS[settings.model](context)
    if not context.regional_years or fertility.part.regional:
        return fertility
    assert fertility.part.national is not None
    if settings.model == "zero" or settings.regions.model == "uniform":
        return replace(fertility, part=replace(fertility.part, regional=uniform(context, fertility.part.national)))

    years, regions = context.regional_years, context.territory.regions
    is_relational = settings.regions.model == "gompertz"
    rates = _gompertz(context, fertility) if is_relational else _by_order(context, years, context.lenders)
    _keep_rates(context, years, regions, rates)
    part = replace(fertility.part, regional=lambda position: cohort_rates(rates[position]))
    return replace(fertility, part=part, regional_by_age=rates)


def _gompertz(context: Context, national: Fertility) -> Array:
    years, settings = context.regional_years, context.settings
    # Where the territory has no rates by age, the regions' level is left to the consistency factors.
    tfr = national.national_by_age[: len(years), 0].sum(axis=-1)
    regions = settings.fertility.regions
    model = schedules.Gompertz(settings.fertility, settings.birthplaces, regions.smooth_base, regions.join_years)
    rates, warnings = model.rates(context.views, context.territory.regions, years, np.where(tfr > 0, tfr, 1))
    context.warnings += warnings
    context.keep(provenance.REGIONAL_FERTILITY_TREND)
    return rates


def _by_order(context: Context, years: range, areas: list[str]) -> Array:
    """The sum over birth orders, `(year, area, 1, age)`."""
    view, orders = "rates.fertility_order_trend", range(1, len(context.settings.fertility.orders.first_t_by_order) + 1)
    context.keep(Reading(view, "year, area, birth_order, age", ("fertility_rate",), patterns.among(areas)))
    ages, rates = context.settings.fertility.ages, np.zeros((len(years), len(areas), 1, len(AGES)))
    cells = {"year": years, "area": areas, "birth_order": orders, "age": ages}
    rates[..., ages] = read_array(context.views, view, "fertility_rate", **cells).sum(axis=2, keepdims=True)
    if not rates.any():
        raise DataError("There are no births in the years of fertility.orders.window_years. Load them.")
    return rates


def _keep_rates(context: Context, years: range, areas: list[str], rates: Array) -> None:
    birthplaces = context.settings.birthplaces if rates.shape[2] > 1 else ["all"]
    ages = context.settings.fertility.ages
    axes = [{"year": years}, {"area": areas}, {"birthplace": birthplaces}, {"age": ages}]
    context.stored.append(
        Rows("assumptions", long_table(axes, value=rates[..., ages]), {"assumption": "fertility_rate"})
    )


def _from_rates(context: Context, rates: Array) -> Fertility:
    """From the territory's rates `(year, 1, birthplace, age)`. One schedule stands for every birthplace."""
    if context.territory.regions != [context.territory.whole] or not context.regional_years:
        _keep_rates(context, context.years, [context.territory.whole], rates)
    return Fertility(Part(by_year(cohort_rates(rates))), _male_share(context), rates)


def _male_share(context: Context) -> Array:
    def observe() -> Observed:
        share = schedules.observed_male_share(context.views)
        return Observed(share, context.window_of("male_share")[-1], "the window's mean")

    return context.path("fertility.male_share", observe)


def _log_trend(context: Context) -> Fertility:
    context.keep(provenance.FERTILITY_TREND)
    return _from_rates(context, schedules.trend_fertility(context.views, context.years)[:, :, None])


def _order_trend(context: Context) -> Fertility:
    return _from_rates(context, _by_order(context, context.years, [context.territory.whole]))


def _totals(context: Context) -> Fertility:
    rates = levels.total_fertility(context)[..., None] * levels.observed_calendar(context)
    return _from_rates(context, rates[:, None])


def _beta(context: Context) -> Fertility:
    rates = levels.total_fertility(context)[..., None] * levels.beta_calendars(context)
    return _from_rates(context, rates[:, None])


def _table(context: Context) -> Fertility:
    table, territory = context.table("fertility"), context.territory

    def cohorts(years: range, areas: list[str]) -> Array:
        cells = table.array(years, areas, by_sex=False)
        return cells if table.is_by_cohort else (cohort_flows if table.is_count else cohort_rates)(cells)

    def by_age(years: range, areas: list[str]) -> Array | None:
        is_given = table.has(areas) and not table.is_by_cohort and not table.is_count and years
        return table.array(years, areas, by_sex=False) if is_given else None

    if "sex" in table.columns:
        level = [territory.whole] if table.has([territory.whole]) else territory.regions
        births = table.array(context.years, level).sum(axis=(1, 3, 4))
        male_share = ratio(births[:, MEN], births.sum(axis=1), empty=0.5)
    else:
        male_share = _male_share(context)
    national = by_age(context.years, [territory.whole])
    return Fertility(
        table_part(context, table, cohorts),
        male_share,
        _no_rates(context) if national is None else national,
        by_age(context.regional_years, territory.regions),
    )


def _zero(context: Context) -> Fertility:
    return Fertility(Part(by_year(_no_rates(context))), np.full(len(context.years), 0.5), _no_rates(context))


def _no_rates(context: Context) -> Array:
    return np.zeros((len(context.years), 1, 1, OPEN_AGE + 1))


MODELS = {
    "log_trend": _log_trend,
    "order_trend": _order_trend,
    "beta": _beta,
    "totals": _totals,
    "table": _table,
    "zero": _zero,
}
