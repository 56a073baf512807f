-- One row per year, flow, area, nationality, birthplace, sex and age with moves in the yearly tables. The areas of
-- arrivals from the rest are the regions arrived in, and the territory.
-- @grain year, flow, area, nationality, birthplace, sex, age
with regional as (
    select
        load_id,
        year,
        kind,
        flow,
        if(flow = 'rest', destination, region) as region,
        if(flow in ('internal', 'rest'), 'all', nationality) as nationality,
        birthplace,
        sex,
        age,
        sum(macros.fixed(migrants)) as migrants
    from staging.migration
    group by all
),

placed as (
    select
        regional.*,
        unnest(sources.areas) as area
    from regional
    inner join staging.migration_sources as sources
        on
            regional.load_id = sources.load_id and regional.year = sources.year
            and regional.kind = sources.kind and regional.region = sources.region
    where regional.flow != 'rest'
    union all
    select
        regional.*,
        areas.area
    from regional
    inner join ref.region_areas as areas on regional.region = areas.region
    where regional.flow = 'rest'
)

select
    year,
    flow,
    area,
    nationality,
    birthplace,
    sex,
    age,
    macros.unfixed(sum(migrants)) as migrants
from placed
group by all
