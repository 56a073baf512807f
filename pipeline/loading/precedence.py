"""Recording the earlier loads that a new one must not displace. The views honour them while they are in force."""

from collections.abc import Sequence

from ...warehouse.database import Database
from ..derivation.derived import years_in_words

FLOW = "case 'abroad' when origin then 'immigration' when destination then 'emigration' else 'internal' end"
"""Of a row of migration."""

_DETAILS = {
    "births": ("null", "mother_age", ("sex", "mother_birthplace", "birth_order")),
    "deaths": ("null", "age", ("birth_year",)),
    "migration": (FLOW, "age", ("birth_year", "birthplace", "nationality")),
}
"""Each kind's flow, its age, and the columns that may split its figures."""

# The earlier loads of the new one's years. Twelve months are a year's table too, for a larger area's months.
_RIVALS = """
    with own as (
        select distinct year, flow, region, areas from raw.coverage inner join staging.regions using (region)
        where load_id = $1 and year in (
            select year(start_date) from raw.counted_events where load_id = $1 and span != 'week'
        )
    ),
    earlier as (
        select load_id, year, flow, region, areas, bool_or(month is null) as is_yearly
        from staging.ranked_coverage inner join staging.regions using (region)
        where load_id < $1 and kind = $2
        group by all having is_yearly or count(*) = 12
    )
    select earlier.load_id, own.year, own.flow, bool_or(len(earlier.areas) > len(own.areas)) as has_finer_regions
    from own inner join earlier on own.year = earlier.year and own.flow is not distinct from earlier.flow
    where
        list_contains(earlier.areas, own.region) and earlier.region != own.region
        or is_yearly and list_contains(own.areas, earlier.region)
    group by all
"""


def prefer_finer_years(database: Database, load_id: int, kind: str) -> list[str]:
    """For a load of months or quarters: the yearly tables that have some detail which it lacks. Returns notes."""
    flow, age, splits = _DETAILS[kind]
    given = ", ".join(f"count({column}) / count(*) as {column}" for column in splits)
    is_finer = " or ".join(f"ceil(theirs.{column}) > floor(own.{column})" for column in splits)
    # Ages that were spread from one group come from one row of the file.
    found = database.rows(
        f"""
        with rivals as materialized ({_RIVALS}),
        cells as materialized (
            select *, {flow}::varchar as flow, derivation in ('ungrouped', 'from_rate', 'fitted') as is_spread
            from raw.{kind}
            where (load_id = $1 or load_id in (select load_id from rivals)) and year in (select year from rivals)
        ),
        groups as (
            select load_id, year, flow, count(distinct first_age) as groups
            from (select load_id, year, flow, source_row, min({age}) as first_age from cells where is_spread group by all)
            group by all
        ),
        details as (
            select load_id, year, flow, count(distinct {age}) filter (where is_spread) as spread_ages, {given}
            from cells group by all
        ),
        measured as (
            select details.*, coalesce(groups.groups, 0) as groups
            from details left join groups on (details.load_id, details.year) = (groups.load_id, groups.year)
                and details.flow is not distinct from groups.flow
        )
        select rivals.load_id, rivals.year, rivals.flow
        from rivals
        inner join measured as theirs on (rivals.load_id, rivals.year) = (theirs.load_id, theirs.year)
            and rivals.flow is not distinct from theirs.flow
        inner join measured as own on (own.load_id, own.year) = ($1, rivals.year)
            and rivals.flow is not distinct from own.flow
        where has_finer_regions or {is_finer} or (theirs.spread_ages, own.groups) < (own.spread_ages, theirs.groups)
        """,
        load_id,
        kind,
    )
    if not found:
        return []
    # A derived load is made anew whenever its sources change, so it is they that are recorded.
    database.execute(
        """
        insert into raw.preferred_loads by name
        select distinct $1 as load_id, finer.year, finer.flow, sources.load_id as preferred_load_id
        from (select unnest($2::integer[]) as load_id, unnest($3::integer[]) as year, unnest($4::varchar[]) as flow) as finer
        inner join raw.loads as loads on finer.load_id = loads.load_id
        inner join raw.loads as sources
            on list_contains(coalesce(loads.derived_from, [loads.load_id]), sources.load_id) and loads.kind = sources.kind
        """,
        load_id,
        *map(list, zip(*found, strict=True)),
    )
    return [
        f"The yearly figures of {years_in_words(years)} in {name} (load {other}) are more detailed, so it does not "
        "supersede them."
        for other, name, years in _preferred(database, load_id)
    ]


def prefer_downloads(database: Database, load_id: int, tables: Sequence[str]) -> list[str]:
    """For a download: those of the better tables with these numbers, in the periods that they share. Returns notes."""
    if not tables:
        return []
    before = {other for other, _, _ in _preferred(database, load_id)}
    database.execute(
        """
        insert into raw.preferred_loads by name
        with periods as (select distinct load_id, kind, date, year, flow from staging.ranked_coverage)
        select own.load_id, own.date, own.year, own.flow, theirs.load_id as preferred_load_id
        from periods as own
        inner join periods as theirs
            on (own.kind, own.date, own.year, own.flow) is not distinct from (theirs.kind, theirs.date, theirs.year, theirs.flow)
        inner join staging.loads as loads on theirs.load_id = loads.load_id
        where own.load_id = $1 and loads.address is not null and list_contains($2, parse_filename(loads.file_name, true))
        """,
        load_id,
        list(tables),
    )
    return [
        f"It does not supersede {name} (load {other}), which is the better table for {years_in_words(years)}."
        for other, name, years in _preferred(database, load_id)
        if other not in before
    ]


def _preferred(database: Database, load_id: int) -> list[tuple[int, str, list[int]]]:
    return database.rows(
        """
        select preferred_load_id, file_name, list(distinct coalesce(year, year(date)))
        from raw.preferred_loads as preferred inner join raw.loads on preferred_load_id = loads.load_id
        where preferred.load_id = ? group by all order by 1
        """,
        load_id,
    )
