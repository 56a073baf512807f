"""The rows that a combined estimate stores, in the same tables as any other's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....projector.accounts import FLOWS as ACCOUNT_FLOWS
from ....projector.accounts import Accounts
from ....projector.axes import (
    AGE_DIM,
    MONTHS,
    PERSON_DIMS,
    REGION_DIM,
    Array,
    ratio,
)
from ....projector.cohorts import cohort_rates
from ....projector.plan import Year
from ....warehouse.rows import Rows
from ...components.forecast_context import COMPONENTS, FLOWS, Context
from ...periods import year_start
from ...running.arrays import AGES, NATIONALITIES, long_table, rows_where
from ...running.indicator_tables import schedule_rows
from ...running.result_tables import (
    SEX_AXIS,
    Period,
    component_rows,
    lexis_birth_rows,
    lexis_event_rows,
    pair_flow_rows,
    stock_rows,
)
from ...running.territory import Territory
from .monthly_year import SOURCES, MonthlyYear
from .years import Sources


@dataclass(frozen=True)
class Released:
    rows: list[Rows]
    stocks: dict[int, Array]
    """Of each area, by the months since 1 January."""


def release_rows(sources: Sources, computed: Sequence[MonthlyYear], territory: Territory) -> Released:
    """For `territory`, which may be a part of what was computed."""
    context, quarter = sources.context, sources.context.start.quarter
    is_inside = context.is_inside
    if not is_inside.all():
        description = f"a part of the estimate of {context.territory.whole}, which the other hypotheses describe"
        context.note("territory", description, "user")
    years = computed if is_inside.all() else [_within(year, is_inside) for year in computed]
    year, rows, stocks = years[-1], [], {}
    for months in quarter.months:
        accounts = year.events.accounts(year.opening, months)
        rows += _date_rows(context, Period(year.year, months, territory.regions, context.birthplaces), year, accounts)
        stocks[months] = territory.membership.sums(accounts.closing.sum(axis=PERSON_DIMS))
    if earlier := quarter.months[0] - 1:
        period = Period(year.year, earlier, territory.regions, context.birthplaces)
        rows.append(replace(component_rows(period, year.events.accounts(year.opening, earlier)), table="restated"))

    whole_year, forecast = year.events.accounts(year.opening, MONTHS), sources.forecast
    rates = replace(year.rates, fertility=cohort_rates(forecast.fertility.rates).mean(axis=0, keepdims=True))
    indicators = Year(_summed(whole_year), whole_year, None, rates, None, None)
    rows += schedule_rows(
        territory, year.year, indicators, forecast.mortality.life_tables(year.year, is_regional=False)
    )
    rows += _month_rows(sources, years)
    rows += _nationality_rows(sources, computed[-1], is_inside, territory)
    rows += _assumption_rows(sources, is_inside, territory)
    columns = zip(("setting", "source", "description"), zip(*context.hypotheses, strict=True), strict=True)
    return Released([*rows, Rows("hypotheses", {name: np.array(column) for name, column in columns})], stocks)


def _within(year: MonthlyYear, is_inside: np.ndarray) -> MonthlyYear:
    origins = replace(year.own_origins, is_adjusted=year.origins.is_adjusted)
    part = replace(year, events=year.events.within(is_inside), origins=origins, unseen=year.unseen[:, is_inside])
    return part.opening_with(year.opening[is_inside])


def _summed(accounts: Accounts) -> Accounts:
    sums = {name: cells.sum(axis=0, keepdims=True) for name, cells in vars(accounts).items()}
    return Accounts(**sums | {name: 0 * sums[name] for name in ("internal_in", "internal_out")})


def _date_rows(context: Context, period: Period, year: MonthlyYear, accounts: Accounts) -> list[Rows]:
    events, moves = year.events, year.events.moves
    births, *others = (getattr(events, name)[: period.months].sum(axis=0) for name in ACCOUNT_FLOWS)
    return [
        *stock_rows(period, accounts.closing, year.opening),
        component_rows(period, accounts),
        component_rows(replace(period, regions=None), _summed(accounts)),
        *lexis_event_rows(period, dict(zip(ACCOUNT_FLOWS[1:], others, strict=True))),
        *lexis_birth_rows(period, births, context.settings.fertility.ages),
        *pair_flow_rows(period, moves.pairs, moves.cells[: period.months].sum(axis=(0, AGE_DIM))),
    ]


def _months(year: int, count: int) -> np.ndarray:
    return (np.datetime64(year_start(year), "M") + np.arange(count)).astype("datetime64[s]")


def _month_rows(sources: Sources, years: Sequence[MonthlyYear]) -> list[Rows]:
    """Every month's source, and the flows of the year's own."""
    rows, last = [], sources.context.start.quarter.months[-1]
    count = len(COMPONENTS) - (len(years[0].opening) == 1)
    for year in years:
        months, origins = last if year is years[-1] else MONTHS, year.origins
        names = (*COMPONENTS[:4], "internal_out")
        totals = np.array([getattr(year.events, name).sum(axis=(REGION_DIM, *PERSON_DIMS)) for name in names])
        columns = {
            "source": np.array(SOURCES)[origins.shares.argmax(axis=0)],
            "is_provisional": origins.is_provisional,
            "is_adjusted": origins.is_adjusted,
            "counted_share": np.round(origins.counted, 12),
            "events": totals,
        }
        columns = {name: cells[:count, :months] for name, cells in columns.items()}
        month_axis = {"month": _months(year.year, months)}
        rows.append(Rows("sources", long_table([{"component": COMPONENTS[:count]}, month_axis], **columns)))
        if year is years[-1]:
            flows = FLOWS[: count - 2]
            records = sources.register.registered if len(year.opening) == len(sources.context.territory.regions) else {}
            registered = np.array(
                [[records.get((flow, year.year, month + 1), 0) for month in range(months)] for flow in flows]
            )
            estimate = columns["events"][2:]
            table = long_table(
                [{"series": flows, "flow": flows}, month_axis],
                registered=registered,
                coefficient=ratio(estimate, registered, empty=np.nan),
                method=columns["source"][2:],
                estimate=estimate,
            )
            rows.append(Rows("monthly_flows", table))
    return rows


def _nationality_rows(sources: Sources, whole: MonthlyYear, is_inside: np.ndarray, territory: Territory) -> list[Rows]:
    """None where nothing tells nationalities apart, or where the moves with the rest of the country count as abroad."""
    quarter, flows = sources.context.start.quarter, {}
    for flow in FLOWS[:2]:
        if not is_inside.all() or (cells := sources.by_nationality(whole, flow)) is None:
            return []
        flows[flow] = cells[: quarter.months[-1]]
    people = [SEX_AXIS, {"nationality": NATIONALITIES}]
    monthly = {flow: cells.sum(axis=1) for flow, cells in flows.items()}
    rows = [
        Rows(
            "monthly_foreign_flows",
            long_table([{"month": _months(quarter.year, quarter.months[-1])}, *people], **monthly),
        )
    ]
    for months in quarter.months:
        period = Period(quarter.year, months, territory.regions)
        so_far = {flow: cells[:months].sum(axis=0) for flow, cells in flows.items()}
        rows.append(Rows("foreign_flows", long_table([period.region_axis, *people], **so_far), period.dates))
    return rows


def _assumption_rows(sources: Sources, is_inside: np.ndarray, territory: Territory) -> list[Rows]:
    """The forecast's rates for the year, and its seasons."""
    context, forecast = sources.context, sources.forecast
    year, areas = context.start.quarter.year, {"area": territory.regions}
    fertility = long_table(
        [areas, {"birthplace": context.birthplaces}, {"age": AGES}], value=forecast.fertility.rates[is_inside]
    )
    mortality = long_table([areas, SEX_AXIS, {"age": AGES}], value=forecast.mortality.life_tables(year).mx[is_inside])
    tables = {
        "fertility_rate": rows_where(fertility, np.isin(fertility["age"], context.settings.fertility.ages)),
        "mx": mortality,
    }
    for component, season in forecast.seasons.items():
        if season is not None:
            tables[f"{component}_season"] = {"end_date": _months(year, MONTHS + 1)[1:], "value": season}
    return [Rows("assumptions", table, {"assumption": name, "year": year}) for name, table in tables.items()]
