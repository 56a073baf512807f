"""The models of fertility."""

from dataclasses import dataclass, replace

import numpy as np

from ...projector.axes import MEN, OPEN_AGE, Array, ratio
from ...projector.cohorts import cohort_flows, cohort_rates
from ...warehouse.runs import Rows
from .. import provenance, schedules
from ..arrays import AGES, long_table, read_array
from ..provenance import Reading
from .parts import Context, Observed, Part, by_year, table_part, uniform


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
    # Where the territory has no rates by age, the regions' level is left to the consistency factors.
    tfr = fertility.national_by_age[: len(years)].sum(axis=(1, 2, 3))
    rates, warnings = schedules.gompertz_fertility(context.views, regions, years, np.where(tfr > 0, tfr, 1), settings)
    context.warnings += warnings
    context.keep(provenance.REGIONAL_FERTILITY_TREND)
    table = long_table([{"year": years}, {"area": regions}, {"age": AGES}], value=rates)
    context.stored.append(Rows("assumptions", table, {"assumption": "fertility_rate"}))
    rates = rates[:, :, None]
    return replace(
        fertility, part=replace(fertility.part, regional=by_year(cohort_rates(rates))), regional_by_age=rates
    )


def _from_rates(context: Context, rates: Array) -> Fertility:
    """From the territory's rates `(year, 1, age)`."""
    return Fertility(Part(by_year(cohort_rates(rates[:, :, None]))), _male_share(context), rates[:, :, None])


def _male_share(context: Context) -> Array:
    def observe() -> Observed:
        share = schedules.observed_male_share(context.views)
        return Observed(share, context.last_year_of("male_share"), "the window's mean")

    return context.path("fertility.male_share", observe)


def _log_trend(context: Context) -> Fertility:
    context.keep(provenance.FERTILITY_TREND)
    return _from_rates(context, schedules.trend_fertility(context.views, context.years))


def _totals(context: Context) -> Fertility:
    def observe() -> Observed:
        year = context.last_year_of("fertility_calendar")
        tfr = read_array(context.views, "rates.fertility_indicators", "tfr", year=[year], area=context.territory.whole)
        return Observed(float(tfr[0]), year)

    context.keep(Reading("staging.fertility_calendar", "age", ("calendar",), public_view="fertility"))
    calendar = read_array(context.views, "staging.fertility_calendar", "calendar", 0, age=AGES)
    return _from_rates(context, context.path("fertility.tfr", observe)[:, None, None] * calendar)


def _table(context: Context) -> Fertility:
    table, territory = context.table("fertility"), context.territory

    def cohorts(years: range, areas: list[str]) -> Array:
        cells = table.array(years, areas, by_sex=False)[:, :, None]
        return cells if table.is_by_cohort else (cohort_flows if table.is_count else cohort_rates)(cells)

    def by_age(years: range, areas: list[str]) -> Array | None:
        is_given = table.has(areas) and not table.is_by_cohort and not table.is_count and years
        return table.array(years, areas, by_sex=False)[:, :, None] if is_given else None

    if "sex" in table.columns:
        level = [territory.whole] if table.has([territory.whole]) else territory.regions
        births = table.array(context.years, level).sum(axis=(1, 3))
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


MODELS = {"log_trend": _log_trend, "totals": _totals, "table": _table, "zero": _zero}
