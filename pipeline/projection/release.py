"""Everything that a projection stores (INE 2013, chapter 7)."""

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from ...projector.axes import MONTHS, Array
from ...projector.plan import Year
from ...warehouse.rows import Rows
from ...warehouse.runs import held_outside_workspace
from ..components.mortality.trends import lexis_factors, lexis_trend
from ..components.projection_context import Context
from ..running import provenance
from ..running.indicator_tables import Areas, crude_rate_rows, schedule_rows, structure_rows
from ..running.provenance import Reading
from ..running.result_tables import Period, birth_rows, component_rows, event_rows, pair_rows, solved_rows, stock_rows
from .years import Assumptions


def release_rows(
    context: Context, assumptions: Assumptions, opening: tuple[Array, Array | None], years: Iterable[Year]
) -> Iterator[Rows]:
    """The views are read at once. Each year is projected only when its rows are wanted, so that few are in memory."""
    lexis = _lexis_factors(context)
    queries = [provenance.REGIONS, *(rows for reading in context.readings for rows in reading.rows())]
    held = [held_outside_workspace(context.views.database, rows) for rows in queries]
    return chain(held, _results(context, assumptions, opening, years, lexis))


def _results(
    context: Context, assumptions: Assumptions, opening: tuple[Array, Array | None], years: Iterable[Year], lexis: Array
) -> Iterator[Rows]:
    territory, settings, fertility = context.territory, context.settings, assumptions.fertility
    fertile_ages = settings.fertility.ages

    national, regional = opening
    stock = national if regional is None else regional
    yield from _stock_rows(context, context.years[0], stock, regional is not None)
    for position, (year, projected) in enumerate(zip(context.years, years, strict=True)):
        has_regions = projected.regional is not None
        accounts = projected.regional or projected.national
        whole, finest = (
            Period(year, MONTHS, regions, settings.birthplaces)
            for regions in (None, territory.regions if has_regions else None)
        )
        by_age = fertility.regional_by_age if has_regions else None
        by_age = (fertility.national_by_age if by_age is None else by_age)[position]
        stock = stock if has_regions else national

        yield component_rows(whole, projected.national)
        if has_regions:
            yield component_rows(finest, accounts)
            yield from pair_rows(finest, projected)
        yield from event_rows(finest, accounts, stock, lexis[position])
        yield from birth_rows(finest, accounts, by_age, float(fertility.male_share[position]), fertile_ages)
        yield from solved_rows(finest, projected)
        yield from schedule_rows(territory, year, projected, assumptions.mortality.standard[position])
        yield crude_rate_rows(Areas.of(territory, has_regions), year, accounts)
        stock, national = accounts.closing, projected.national.closing
        yield from _stock_rows(context, year + 1, stock, has_regions)

    columns = zip(("setting", "source", "description"), zip(*context.hypotheses, strict=True), strict=False)
    if context.hypotheses:
        yield Rows("hypotheses", {name: np.array(column) for name, column in columns})
    yield from context.stored


def _lexis_factors(context: Context) -> Array:
    """`(year, sex, 1, cohort)`."""
    if context.settings.mortality.lexis_trend:
        context.keep(Reading("rates.lexis_trend", "year, sex, closing_age as age", ("lexis_factor",)))
        return lexis_trend(context.views, context.years)
    context.keep(provenance.LEXIS_FACTORS)
    return lexis_factors(context.views)[None].repeat(len(context.years), axis=0)


def _stock_rows(context: Context, year: int, stock: Array, has_regions: bool) -> Iterator[Rows]:
    """The stock on 1 January of a year, and its indicators."""
    territory, ages = context.territory, context.settings.indicators
    period = Period(year - 1, MONTHS, territory.regions if has_regions else None, context.settings.birthplaces)
    yield from stock_rows(period, stock, stock)
    yield structure_rows(Areas.of(territory, has_regions), year, stock, ages.working_age, ages.old_age)
