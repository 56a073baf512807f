-- One row per prediction interval of an area's population in the run that is set aside.
with areas as (
    select distinct
        area,
        level
    from aside_regions
)

select
    'population' as quantity,
    'stock' as span,
    if(areas.level = 0, 'total', 'region') as breakdown,
    if(areas.level = 0, 'all', areas.area) as category,
    own.date as end_date,
    own.lower,
    own.upper
from aside_area_intervals as own
inner join areas on own.area = areas.area
