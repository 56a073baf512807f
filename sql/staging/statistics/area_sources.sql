-- One row per area, period and piece of a load that goes into it. That is the area's own rows where they are loaded,
-- unless all its finest regions take precedence, as later loads do; else it is the finest regions' rows. A stock needs
-- all of those, since a part would pass for the whole. Before the variable `first_area_year`, only the territory has
-- rows.
-- @grain kind, span, period, month, area, region
with sizes as (
    select
        area,
        count(*) as finest_regions
    from ref.region_areas
    where is_finest
    group by area
),

candidates as (
    select
        sources.*,
        areas.area,
        sizes.finest_regions,
        if(sources.region = areas.area, null, sources.region) as part
    from staging.sources as sources
    inner join ref.region_areas as areas on sources.region = areas.region
    inner join sizes on areas.area = sizes.area
    where
        (sources.region = areas.area or areas.is_finest) and sources.kind != 'life_table'
        and (areas.level = 0 or sources.year >= coalesce(getvariable('first_area_year')::integer, 0))
),

compared as (
    select
        *,
        count(distinct part) over periods = finest_regions as has_every_part,
        max(if(part is null, precedence, null)) over periods as own_load,
        min(if(part is null, null, precedence)) over periods as parts_load
    from candidates
    window periods as (partition by kind, span, period, area)
)

select
    kind,
    span,
    period,
    year,
    month,
    area,
    region,
    load_id
from compared
where case
    when own_load is null then has_every_part or kind != 'population'
    when has_every_part and parts_load > own_load then part is not null
    else part is null
end
