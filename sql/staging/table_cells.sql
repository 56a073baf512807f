-- One row per cell of the yearly tables of births, deaths and migration, in the columns of staging.counted_cells.
-- A year that is added up from its months or quarters, or fitted to them, is left to those.
-- @inline
with cells as (
    select
        * exclude (region, births, mother_age, mother_birthplace),
        'births' as component,
        region as area,
        mother_age as age,
        mother_birthplace as birthplace,
        births as events
    from raw.births
    where month is null
    union all by name
    select
        * exclude (region, deaths),
        'deaths' as component,
        region as area,
        deaths as events
    from raw.deaths
    where month is null
    union all by name
    select
        load_id,
        year,
        kind as component,
        region as area,
        if(kind = 'internal', destination, null) as destination,
        sex,
        loaded_age as age,
        loaded_birthplace as birthplace,
        loaded_nationality as nationality,
        migrants as events
    from staging.migration
),

counted as (
    select distinct
        loads.load_id,
        year(figures.start_date) as year
    from staging.counted_periods as figures
    inner join staging.loads as loads
        on figures.load_id = loads.load_id or list_contains(loads.derived_from, figures.load_id)
    where figures.component not in ('births', 'deaths')
)

select
    concat_ws(
        ' ', cells.component, if(regions.is_finest, 'finest', len(regions.areas)::varchar),
        cells.sex is null, cells.birthplace is null, cells.nationality is null
    ) as series,
    cells.component,
    cells.year,
    cells.area,
    cells.destination,
    cells.sex,
    cells.birthplace,
    cells.nationality,
    cells.age,
    if(regions.is_finest, 1000, len(regions.areas)) as depth,
    macros.exact_sum(cells.events) as events
from cells
semi join staging.sources as sources
    on
        cells.component = sources.kind and cells.load_id = sources.load_id and cells.year = sources.year
        and cells.area = sources.region and sources.span = 'year'
anti join counted on cells.load_id = counted.load_id and cells.year = counted.year
inner join staging.regions as regions on cells.area = regions.region
group by all
