-- One row per period and area that is loaded both as a total and by its finest regions, where the two differ.
-- @check warning
with own as (
    select distinct
        sources.kind,
        sources.period,
        sources.area
    from staging.area_sources as sources
    inner join ref.regions as regions on sources.area = regions.region
    where sources.area = sources.region and not regions.is_finest and sources.span != 'month'
),

sums as (
    select
        own.*,
        macros.exact_sum(if(cells.area = own.area, cells.amount, null)) as total,
        macros.exact_sum(if(areas.is_finest, cells.amount, null)) as parts
    from own
    inner join ref.region_areas as areas on own.area = areas.area
    inner join staging.vital_cells as cells
        on own.kind = cells.kind and own.period = cells.period and areas.region = cells.area
    group by all
)

select
    year(period) as year,
    format(
        'The {} of {} for {} is loaded as {:.1f}, but its regions add up to {:.1f}. Its rates use the loaded total.',
        if(kind = 'population', kind, 'number of ' || kind), area,
        left(period::varchar, if(kind = 'population', 10, 4)), total, parts
    ) as message
from sums
where abs(total - parts) >= 1
