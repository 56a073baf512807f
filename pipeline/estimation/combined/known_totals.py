"""Holding the estimate to figures of the population that are loaded for dates after its stock."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from ....projector.axes import (
    MONTHS,
    PERSON_DIMS,
    Array,
)
from ....projector.cohorts import stock_by_age
from ....projector.margins import Margin
from ....projector.months.holding import held_to
from ...components.forecast_context import COMPONENTS, Context
from ...errors import DataError
from ...periods import year_start
from .monthly_year import MonthlyYear, chained
from .sources.source import Series, read_series

VIEW = "staging.known_totals"
FOREIGN_FLOWS = [COMPONENTS.index("immigration"), COMPONENTS.index("emigration")]
BARELY = 1e-9
"""How free a counted month is. It takes a part of a gap only where every month is counted."""
ROUNDING = 1e-4
ROUNDS, SETTLED = 5, 1e-7
"""A change may leave a cohort short in some month. The arrivals that mend that upset the total, so it is repeated."""

# Where two figures disagree, the later load holds. Within a load the coarser does, since rounding spares it most.
_FIGURES = f"""
    select
        * exclude (population), population as events, 'population' as component, 0 as year, 1 as month, 1 as months,
        1 as covered, [load_id, -depth] as rank, false as is_provisional, null as destination, null as nationality,
        not is_stock as is_partial, false as is_exhaustive
    from {VIEW} where date = ? and (is_stock or ?)
"""


@dataclass(frozen=True)
class Held:
    """A date whose figures are met."""

    months: int
    """Since the opening stock."""
    areas: np.ndarray
    """Which of the territory's areas have their total fixed."""


def hold(context: Context, years: list[MonthlyYear]) -> tuple[list[MonthlyYear], list[Held]]:
    """Whole stocks up to the year's 1 January are always met, and with `hold_to_totals` every figure."""
    start, database, is_asked = context.start, context.views.database, context.settings.hold_to_totals
    first, new_year = year_start(start.year), year_start(start.quarter.year)
    last = start.quarter.date_after(start.quarter.months[-1]) if is_asked else new_year
    context.views.evaluate(VIEW)
    dates = f"select distinct date from {VIEW} where date > ? and date <= ? and (is_stock or ?) order by date"
    days, held = database.values(dates, first, last, is_asked) if last > first else [], []
    if is_asked and not days:
        raise DataError(
            f"Setting hold_to_totals: no figure of the population is loaded for the first day of a month after {first} "
            f"and up to {last}. Load one, with the columns date, region and population: padron load population FILE"
        )
    for day in days:
        series = read_series(database, context.territory, _FIGURES, day, is_asked)
        months = (day.year - start.year) * MONTHS + day.month - first.month
        years, areas = _held_on(context, years, series, day, range(held[-1].months if held else 0, months))
        held.append(Held(months, areas))
    if days:
        description = f"the loaded population on {', '.join(map(str, days))}"
        context.note("hold_to_totals", description, "user" if is_asked else "data")
    return years, held


def _held_on(
    context: Context, years: list[MonthlyYear], series: list[Series], day: date, months: range
) -> tuple[list[MonthlyYear], np.ndarray]:
    """`months` are those since the last date that was held. Also returns which areas have their total fixed."""
    first, (last, month) = months.start // MONTHS, divmod(months[-1], MONTHS)
    stock = stock_by_age(years[last].events.stocks(years[last].opening)[month], years[last].opening, month + 1)
    margins, areas = _margins(context, series, stock.values, stock.age, day)
    is_due = np.isin(np.arange(first * MONTHS, (last + 1) * MONTHS), months).reshape(-1, 1, MONTHS)
    freedom = np.maximum([1 - year.origins.counted[FOREIGN_FLOWS] for year in years[first : last + 1]], BARELY) * is_due
    for year, is_free in zip(years[first : last + 1], freedom > 1e-3 * freedom.max(), strict=True):
        year.origins.is_adjusted[FOREIGN_FLOWS] |= is_free

    missed = np.zeros(1)
    for _ in range(ROUNDS):
        own, unseen = years[first : last + 1], sum(year.unseen.sum() for year in years)
        events, missed = held_to([year.events for year in own], years[last].opening, margins, freedom)
        changed = [replace(year, events=new) for year, new in zip(own, events, strict=True)]
        years = chained([*years[:first], *changed, *years[last + 1 :]])
        if sum(year.unseen.sum() for year in years) - unseen <= SETTLED:
            break
    if freedom.max() <= BARELY:
        context.warn("known_totals", f"The counted migration is changed to meet the loaded population on {day}.")
    if missed.max() > max(ROUNDING * stock.values.sum(), 1):
        context.warn(
            "known_totals",
            f"The loaded figures of the population on {day} disagree by up to {missed.max():,.0f}. The latest load "
            "holds.",
        )
    return years, areas


def _margins(
    context: Context, series: list[Series], stock: Array, ages: np.ndarray, day: date
) -> tuple[list[Margin], np.ndarray]:
    territory, groups = context.territory, "birthplace" if len(context.birthplaces) > 1 else None
    margins, areas = [], np.zeros(len(territory.areas), dtype=bool)
    for each in series:
        if not groups and each.is_subset("birthplace"):
            continue
        counts = each.counts(territory, None, groups)
        found, covered = replace(counts, covered=counts.covered[:1]).margin(stock[None], ages)
        margins.append(Margin(found.groups[0], found.sums))
        is_given = covered[found.groups[0]] > 0
        given, own = float(np.nansum(found.sums)), float(stock[is_given].sum())
        if abs(given - own) > context.settings.checks.max_yearly_change * own:
            raise DataError(
                f"The loaded population on {day} is {given:,.0f} where the estimate has {own:,.0f}, which is too far "
                "to hold it to. Check that load's units and regions, or take it out with padron withdraw."
            )
        # An area's total is fixed if it is made of whole areas of the series.
        is_whole = is_given.all(axis=PERSON_DIMS)
        sizes = np.bincount(counts.holder + 1)[counts.holder + 1]
        parts = territory.membership.sums(np.stack([~is_whole, 1 / sizes], axis=1).astype(float))
        areas |= (parts[:, 0] == 0) & (parts[:, 1] > 1 - 1e-9)
    if not margins:
        raise DataError(
            f"The population loaded for {day} is of one birthplace, and the opening stock is not split by it."
        )
    return margins, areas
