-- One row per area, period and piece of a load that goes into it: the area's own rows where they are loaded, else
-- those of its finest regions. A stock needs all of them, since a part would pass for the whole.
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
        sources.region = areas.area as is_own
    from staging.sources as sources
    inner join ref.region_areas as areas on sources.region = areas.region
    inner join sizes on areas.area = sizes.area
    where (sources.region = areas.area or areas.is_finest) and sources.kind != 'life_table'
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
from candidates
window periods as (partition by kind, span, period, area)
qualify is_own or not bool_or(is_own) over periods and (kind != 'population' or count(*) over periods = finest_regions)
