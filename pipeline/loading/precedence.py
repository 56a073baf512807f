"""Recording the earlier loads that a new one must not displace. The views honour them while they are in force."""

from collections.abc import Sequence

from ...warehouse.database import Database
from .derivation.derived import years_in_words

FLOW = "case 'abroad' when origin then 'immigration' when destination then 'emigration' else 'internal' end"
"""Of a row of migration."""

_DETAILS = {
    "births": ("null", "mother_age", ("sex", "mother_birthplace", "birth_order")),
    "deaths": ("null", "age", ("birth_year",)),
    "migration": (FLOW, "age", ("birth_year", "birthplace", "nationality")),
}
"""Each kind's flow, its age, and the columns that may split its figures."""

# The earlier loads of the new one's years and areas. Twelve months count as a yearly table beside a larger area's.
_RIVALS = """
    with covered as (
        select coverage.*, regions.areas
        from staging.ranked_coverage as coverage inner join staging.regions as regions using (region)
        where kind = $2
    ),
    own as (
        select distinct year, flow, region, areas from covered
        where load_id = $1 and year in (
            select year(start_date) from raw.counted_events where load_id = $1 and span != 'week'
        )
    ),
    earlier as (
        select
            load_id, year, flow, region, areas, month is null as is_yearly,
            max(precedence) = max(max(precedence)) over (partition by year, flow, region, month is null) as is_used
        from covered where load_id < $1
        group by load_id, year, flow, region, areas, month is null having month is null or count(*) = 12
    )
    select
        earlier.load_id, own.year, coalesce(own.flow, '') as flow, bool_or(is_used) as is_used,
        bool_or(len(earlier.areas) > len(own.areas)) as has_finer_regions
    from own inner join earlier on own.year = earlier.year and own.flow is not distinct from earlier.flow
    where
        list_contains(earlier.areas, own.region) and earlier.region != own.region
        or is_yearly and list_contains(own.areas, earlier.region)
    group by all
"""
# A derived load is made anew whenever its sources change, so it is they that are recorded.
_PREFER_FINER = """
    insert into raw.preferred_loads by name
    select distinct $1 as load_id, finer.year, nullif(finer.flow, '') as flow, sources.load_id as preferred_load_id
    from ({finer}) as finer
    inner join raw.loads as loads on finer.load_id = loads.load_id
    inner join raw.loads as sources
        on list_contains(coalesce(loads.derived_from, [loads.load_id]), sources.load_id) and sources.kind = $2
"""
_PREFER_DOWNLOADS = """
    insert into raw.preferred_loads by name
    with periods as (select distinct load_id, date, year, flow from staging.ranked_coverage)
    select own.load_id, own.date, own.year, own.flow, theirs.load_id as preferred_load_id
    from periods as own
    inner join periods as theirs
        on (own.date, own.year, own.flow) is not distinct from (theirs.date, theirs.year, theirs.flow)
    inner join staging.loads as loads on theirs.load_id = loads.load_id
    where own.load_id = $1 and loads.address is not null and list_contains($2, parse_filename(loads.file_name, true))
"""


def prefer_finer_years(database: Database, load_id: int, kind: str) -> None:
    """For a load of months or quarters: the yearly tables that have some detail which it lacks."""
    database.execute(_PREFER_FINER.format(finer=_finer_loads(kind)), load_id, kind)


def _finer_loads(kind: str) -> str:
    """Ages are finer where fewer were spread from groups, or from more groups. A group is one row of its file."""
    flow, age, splits = _DETAILS[kind]
    shares = ", ".join(f"count({column}) / count(*) as {column}" for column in splits)
    has_more_columns = " or ".join(f"ceil(theirs.{column}) > floor(own.{column})" for column in splits)
    return f"""
        with rivals as materialized ({_RIVALS}),
        cells as not materialized (
            select *, coalesce({flow}, '') as flow, derivation in ('ungrouped', 'from_rate', 'fitted') as is_spread
            from raw.{kind}
            where (load_id = $1 or load_id in (select load_id from rivals)) and year in (select year from rivals)
        ),
        first_ages as (
            select load_id, year, flow, source_row, min({age}) as age from cells where is_spread group by all
        ),
        age_groups as (select load_id, year, flow, count(distinct age) as age_groups from first_ages group by all),
        splits as (
            select load_id, year, flow, count(distinct {age}) filter (where is_spread) as spread_ages, {shares}
            from cells group by all
        ),
        details as (
            select splits.*, coalesce(age_groups.age_groups, 0) as age_groups
            from splits left join age_groups using (load_id, year, flow)
        )
        select rivals.load_id, rivals.year, rivals.flow
        from rivals
        inner join details as theirs using (load_id, year, flow)
        inner join details as own on (own.load_id, own.year, own.flow) = ($1, rivals.year, rivals.flow)
        where
            has_finer_regions or {has_more_columns}
            or (theirs.spread_ages, own.age_groups) < (own.spread_ages, theirs.age_groups)
        qualify bool_or(is_used) over (partition by rivals.year, rivals.flow)
    """


def prefer_downloads(database: Database, load_id: int, tables: Sequence[str]) -> None:
    """For a download: those of the better tables with these numbers, in the periods that they share."""
    database.execute(_PREFER_DOWNLOADS, load_id, list(tables))


def precedence_notes(database: Database, load_id: int, is_download: bool) -> list[str]:
    preferred = database.rows(
        """
        select preferred_load_id, file_name, list(distinct coalesce(year, year(date)))
        from raw.preferred_loads as preferred inner join raw.loads on preferred_load_id = loads.load_id
        where preferred.load_id = ? group by all order by 1
        """,
        load_id,
    )
    return [
        f"In {years_in_words(years)} it does not supersede {name} (load {other}), which has detail that it lacks"
        + " or is the final table" * is_download
        + "."
        for other, name, years in preferred
    ]
