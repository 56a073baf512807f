-- One row per cell of the yearly tables of births, deaths and migration. A year's areas of one level are a series,
-- which has a split only if all of it does. A year that is added up from its months or quarters, or fitted to them, is
-- left to those. For a part of the loaded territory, moves to and from the rest count as abroad.
-- Cells that differ only in a split that their series lacks stay separate rows.
-- @grain none
-- @inline
with vital as (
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
),

counted as (
    select distinct
        loads.load_id,
        year(figures.start_date) as year
    from staging.counted_periods as figures
    inner join staging.loads as loads
        on figures.load_id = loads.load_id or list_contains(loads.derived_from, figures.load_id)
),

cells as (
    select vital.*
    from vital
    semi join staging.sources as sources
        on
            vital.component = sources.kind and vital.load_id = sources.load_id and vital.year = sources.year
            and vital.area = sources.region and sources.span = 'year'
    anti join counted on vital.load_id = counted.load_id and vital.year = counted.year
    union all by name
    select
        moves.year,
        if(moves.flow = 'rest', 'immigration', moves.flow) as component,
        if(moves.flow = 'rest', moves.destination, moves.region) as area,
        if(moves.flow = 'internal', moves.destination, null) as destination,
        moves.sex,
        moves.loaded_age as age,
        moves.loaded_birthplace as birthplace,
        moves.loaded_nationality as nationality,
        moves.migrants as events
    from staging.migration as moves
    anti join counted on moves.load_id = counted.load_id and moves.year = counted.year
),

placed as (
    select
        cells.component,
        cells.year,
        cells.area,
        cells.destination,
        cells.sex,
        cells.birthplace,
        cells.nationality,
        cells.age,
        regions.is_finest,
        if(regions.is_finest, 1000, len(regions.areas)) as depth,
        macros.exact_sum(cells.events) as events
    from cells
    inner join staging.regions as regions on cells.area = regions.region
    group by all
)

select
    * exclude (sex, birthplace, nationality),
    {%- for split in ['sex', 'birthplace', 'nationality'] %}
        if(count({{ split }}) over own = count(*) over own, {{ split }}, null) as {{ split }},
    {%- endfor %}
    depth::varchar as series
from placed
window own as (partition by component, year, depth)
