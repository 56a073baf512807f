"""One replay's figures, and the naive ones beside them, in the temporary table `replayed`."""

from ...warehouse.database import Database
from ...warehouse.rows import Rows
from ...warehouse.runs import NewRun, RunHeader, store_aside
from ...warehouse.scope import Scope
from ...warehouse.workspace import workspace
from ..estimation.command import estimation
from ..estimation.register.estimator import apply_estimator
from ..estimation.release import MONTHLY_FLOWS
from ..periods import Quarter
from ..projection.scenario import Start, project_scenario
from ..projection.setting_layers import Chosen
from ..running.findings import findings, warnings_or_refuse
from ..running.scopes import estimate_scope
from ..session import silent
from ..settings.schema import RunSettings
from . import KEYS, NAIVE
from .outcomes import by_region_and_age, grouped, sums_of_months

INTERVAL = (0.1, 0.9)
"""The quantiles of a probabilistic projection that are scored."""


def stocks_where(dates: str) -> str:
    return f"""
        {by_region_and_age("'population' as quantity, 'stock' as span, date as end_date", "sum(population)")}
        from (
            select *, age // 5 * 5 as age_group from aside_population where {dates}
            qualify region is not null or count(region) over (partition by date) = 0
        )
        {grouped("date", with_total=True)}
    """


_STOCKS = stocks_where("dayofyear(date) = 1")
YEARS = """
    select quantity, 'year' as span, 'total' as breakdown, 'all' as category, end_date, sum(value) as value
    from (
        unpivot (from aside_components where region is null and dayofyear(end_date) = 1)
        on births, deaths, immigration, emigration into name quantity value value
    )
    group by all
    union all
    select indicator, 'year', if(sex = 'all', 'total', 'sex'), sex, make_date(year + 1, 1, 1), value
    from aside_indicators semi join (from aside_regions where level = 0) using (area)
    where make_date(year + 1, 1, 1) in (select end_date from aside_components)
"""
_SO_FAR = f"""
    {by_region_and_age("quantity, 'year_so_far' as span, end_date", "sum(value)")}
    from (
        unpivot (select *, age // 5 * 5 as age_group from aside_events where region is not null)
        on immigration, emigration, internal_out as internal into name quantity value value
    )
    {grouped("quantity, end_date")}
"""
_INTERVALS = """
    select quantity, span, if(series = '', 'total', 'series') as breakdown,
        if(series = '', 'all', series) as category, end_date, lower, upper
    from aside_intervals where quantity != 'population'
"""
_QUANTILES = f"""
    select
        quantity, if(quantity = 'population', 'stock', 'year') as span,
        case when age_group is not null then 'age' when sex = 'all' then 'total' else 'sex' end as breakdown,
        coalesce(age_group::varchar, sex) as category,
        make_date(year + (quantity != 'population')::integer, 1, 1) as end_date,
        min(value) as lower, max(value) as upper
    from aside_quantiles where probability in {INTERVAL} and (age_group is null or sex = 'all') group by all
"""


def replay_quarter(
    database: Database, variant: str, quarter: Quarter, settings: RunSettings, flows_only: bool
) -> RunHeader:
    if flows_only:
        run = _flows_aside(database, quarter, settings)
    else:
        plain = settings.model_copy(
            update={"padron_register": settings.padron_register.model_copy(update={"detailed_flows": False})}
        )
        with estimation(database, quarter, quarter.last_day, plain, silent) as run:
            store_aside(database, 0, run)
    months = sums_of_months("(select flow, series, month, estimate as moves from aside_monthly_flows)")
    figures = " union all by name ".join(f"({query})" for query in (months, _SO_FAR, _STOCKS, YEARS))
    end = f"date '{quarter.date_after(quarter.months[-1])}'"
    horizon = f"if(span = 'month', date_diff('month', end_date, {end}), {quarter.months[-1]})"
    kept = f"end_date = {end} or span = 'month' and {horizon} < 3"
    keep(database, variant, str(quarter), f"select *, {horizon} as horizon from ({figures}) where {kept}", _INTERVALS)
    return run.header


def _flows_aside(database: Database, quarter: Quarter, settings: RunSettings) -> NewRun:
    """It needs the register alone."""
    scope = estimate_scope(quarter, quarter.last_day, settings) | Scope(months_only=True)
    with workspace(database, scope) as views:
        pooled = apply_estimator(views, quarter, quarter.last_day, settings.padron_register)
        views.evaluate("private.year_flows")
        refusals = findings(
            views,
            "estimate",
            only=("no_history", "empty_months", "silent_register", "ended_register", "long_extrapolation"),
        )
        warnings_or_refuse(refusals + (pooled.findings if pooled else []), f"The flows of {quarter}")
        rows = [Rows("monthly_flows", MONTHLY_FLOWS), *([pooled.interval_rows({})] if pooled else [])]
        header = RunHeader("estimate", "", "", str(quarter), quarter.last_day, settings.to_json(), None)
        run = NewRun(header, rows, [])
        store_aside(database, 0, run)
    return run


def replay_projection(database: Database, variant: str, start: Start, chosen: Chosen) -> RunHeader:
    run = project_scenario(database, start, chosen, silent)
    store_aside(database, 0, run)
    figures = f"select *, year(end_date) - {start.base_year} as horizon from (({_STOCKS}) union all by name ({YEARS}))"
    keep(database, variant, str(start.base_year), f"{figures} where horizon > 0", _QUANTILES)
    return run.header


def keep(database: Database, variant: str, period: str, figures: str, intervals: str) -> None:
    database.execute(
        f"""
        insert into replayed by name
        select ? as variant, ? as replayed, {KEYS}, horizon, value as estimate, lower, upper
        from ({figures}) left join ({intervals}) using ({KEYS})
        """,
        variant,
        period,
    )


def add_naive(database: Database, variant: str, has_register: bool) -> None:
    """Beside each figure of that variant: for the register's flows the raw count, and otherwise the last one known."""
    own = "select * exclude (variant, estimate, lower, upper) from replayed where variant = $1"
    database.execute(
        f"""
        insert into replayed by name
        select '{NAIVE}' as variant, own.*, earlier.value as estimate
        from ({own}) as own inner join outcomes as earlier using (quantity, span, breakdown, category)
        where span in ('stock', 'year') and earlier.end_date = make_date(left(replayed, 4)::integer, 1, 1)
        """,
        variant,
    )
    if has_register:
        database.execute(
            f"""
            insert into replayed by name
            with own as (
                select *,
                    if(span = 'month', end_date - interval 1 month, date_trunc('year', end_date - 1)) as start_date,
                    make_date(left(replayed, 4)::integer, 1, 1) + to_months(3 * right(replayed, 1)::integer) as as_of
                from ({own}) where span in ('month', 'year_so_far')
            ),
            cuts as (
                select flow, month, known_on, unnest(['total', 'series', 'region', 'age']) as breakdown,
                    unnest(['all', series, region, age_group::varchar]) as category, moves
                from moves
                union all
                select 'net_migration', month, known_on, 'total', 'all', if(flow = 'emigration', -moves, moves)
                from moves where flow != 'internal'
            ),
            counts as (select * exclude (moves), sum(moves) as moves from cuts group by all)
            select '{NAIVE}' as variant, own.* exclude (start_date, as_of), coalesce(sum(moves), 0) as estimate
            from own left join counts
                on (quantity, own.breakdown, own.category) = (flow, counts.breakdown, counts.category)
                and month >= start_date and month < end_date and known_on <= as_of
            group by all
            """,
            variant,
        )
