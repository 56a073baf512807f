"""What is known now, in the temporary table `outcomes`."""

from datetime import date
from pathlib import Path

from ...warehouse.database import Database
from ...warehouse.scope import Scope
from ...warehouse.workspace import workspace
from ..running.past_series import observed_series
from ..running.scopes import past_scope
from .completeness import complete_months
from .truth import read_truth

_MOVES = """
    create or replace temp table moves as
    select
        rules.flow, rules.series, date_trunc('month', move_date)::date as month,
        (date_trunc('quarter', received_date) + interval 3 month)::date as known_on,
        if(rules.flow = 'immigration', destination, origin) as region,
        least(greatest(date_sub('year', birth_date, move_date), 0), 100) // 5 * 5 as age_group,
        sum(weight)::double as moves
    from staging.variations inner join staging.series_rules as rules using (type, route, is_national)
    where year(move_date) between ? and ? group by all
"""
_MONTHS = """
    create or replace temp table known_months as
    select flow, series, month, coalesce(moves, 0) as moves
    from (select unnest(?::varchar[]) as series, warehouse.macros.month_start(unnest(?::integer[])) as month)
    inner join all_series using (series)
    left join (select series, month, sum(moves) as moves from moves group by all) using (series, month)
    where year(month) between ? and ?
"""


def sums_of_months(months: str) -> str:
    """Of a relation of `flow, series, month, moves`: each series, flow and the balance, by month and so far.

    A sum that lacks a month of one of its series has no row.
    """
    return f"""
        with flows as (
            select flow as quantity, 'series' as breakdown, series as category, month, moves from {months}
            union all
            select flow, 'total', 'all', month, sum(moves order by series) from {months} as own group by all
            having count(*) = (select count(*) from all_series where all_series.flow = own.flow)
        ),
        listed as (
            from flows
            union all
            select 'net_migration', breakdown, category, month, sum(if(quantity = 'emigration', -moves, moves))
            from flows where breakdown = 'total' and quantity != 'internal' group by all having count(*) = 2
        ),
        dated as (select *, (month + interval 1 month)::date as end_date from listed)
        select quantity, 'month' as span, breakdown, category, end_date, moves as value from dated
        union all
        select quantity, 'year_so_far', breakdown, category, end_date, sum(moves) over so_far from dated
        window so_far as (partition by quantity, breakdown, category, year(month) order by month)
        qualify count(*) over so_far = month(month)
    """


def register_outcomes(database: Database, settings: str, years: range, truth: Path | None) -> None:
    """Also leaves `moves`, the records by the quarter that brought them, and `all_series`."""
    present = database.value(
        "select max(date) from raw.coverage semi join staging.loads using (load_id) where kind = 'variations'"
    )
    scope = Scope(as_of=present or date(years.stop, 1, 1), settings=settings, months_only=True)
    with workspace(database, scope) as views:
        views.evaluate("staging.register_counts")
        database.execute("create or replace temp table all_series as select series, flow from ref.series")
        database.execute(_MOVES, years[0], years[-1])
        series = database.values("select series from all_series order by all")
        database.execute(_MONTHS, *complete_months(database, series), years[0], years[-1])
    if truth:
        read_truth(database, truth, "known_months")
    database.execute(f"insert into outcomes by name {sums_of_months('known_months')}")
    if not truth:
        database.execute(
            f"""
            insert into outcomes by name
            with ends as (
                select quantity, end_date from outcomes where (span, breakdown) = ('year_so_far', 'total')
                    and month(end_date) % 3 = 1
            )
            {by_region_and_age("quantity, 'year_so_far' as span, end_date", "sum(moves)")}
            from moves inner join ends
                on flow = quantity and year(month) = year(end_date - 1) and month < end_date
            {grouped("quantity, end_date")}
            """
        )


def by_region_and_age(columns: str, value: str) -> str:
    """The start of a query on cells with `region` and `age_group`, which `grouped` ends."""
    return f"""
        select {columns},
            case grouping(region, age_group) when 1 then 'region' when 2 then 'age' else 'total' end as breakdown,
            coalesce(region, age_group::varchar, 'all') as category, {value} as value
    """


def grouped(columns: str, with_total: bool = False) -> str:
    sets = "(region), (age_group)" + ", ()" * with_total
    return f"group by {columns}, grouping sets ({sets}) having grouping(region) = 1 or region is not null"


def statistical_outcomes(database: Database, area: str, years: range, with_flows: bool) -> None:
    """The loaded stocks and yearly figures. A published estimate that stands in for a stock is no outcome."""
    with workspace(database, past_scope(area, years.start) | Scope(vintage=0)) as views:
        series = observed_series(views, area, years)
        views.evaluate("ref.regions")
        database.execute(
            """
            insert into outcomes by name
            with stocks as (
                select date as end_date, area, age // 5 * 5 as age_group, population, is_finest, area = $1 as is_whole
                from staging.population inner join ref.regions on area = region
            ),
            cuts as (
                select end_date, 'total' as breakdown, 'all' as category, population from stocks where is_whole
                union all select end_date, 'age', age_group::varchar, population from stocks where is_whole
                union all select end_date, 'region', area, population from stocks where is_finest
            )
            select 'population' as quantity, 'stock' as span, end_date, breakdown, category, sum(population) as value
            from cuts group by all
            """,
            area,
        )
    names = ("births", "deaths", "tfr", "e0 M", "e0 F", *("immigration", "emigration") * with_flows)
    rows = [
        {"name": name, "year": year, "value": float(value)}
        for name in names
        for year, value in series.get(name, {}).items()
    ]
    database.execute(
        """
        insert into outcomes by name
        select
            split_part(name, ' ', 1) as quantity, 'year' as span, if(name like '% %', 'sex', 'total') as breakdown,
            coalesce(nullif(split_part(name, ' ', 2), ''), 'all') as category,
            make_date(year + 1, 1, 1) as end_date, value
        from (select unnest(?::struct(name varchar, year integer, value double)[], recursive := true))
        """,
        rows,
    )
