-- One row per year, flow, area, nationality, sex and age with moves in the yearly tables.
with regional as (
    select
        load_id,
        year,
        flow,
        region,
        if(flow = 'internal', null, nationality) as nationality,
        sex,
        age,
        sum(macros.fixed(migrants)) as migrants
    from staging.migration
    group by all
)

select
    regional.year,
    regional.flow,
    sources.area,
    regional.nationality,
    regional.sex,
    regional.age,
    macros.unfixed(sum(regional.migrants)) as migrants
from regional
inner join staging.area_sources as sources
    on
        regional.load_id = sources.load_id and regional.year = sources.year
        and regional.flow = sources.kind and regional.region = sources.region
group by all
