-- One row per load, kind or flow, period, area and shape of yearly control totals: their sum. Those of all the finest
-- regions also give the territory's.
-- @grain load_id, kind, period, area, shape
with own as (
    select
        load_id,
        coalesce(flow, kind) as kind,
        coalesce(date, make_date(year, 1, 1)) as period,
        area,
        shape,
        macros.exact_sum(value) as control
    from staging.controls
    where measure = 'count' and month is null and not coalesce(flow = 'internal' and is_between_areas, false)
    group by all
),

finest as (
    select
        region,
        areas[1] as territory,
        count(*) over () as regions
    from staging.regions
    where is_finest and parent is not null
)

select * from own
union all
select
    own.load_id,
    own.kind,
    own.period,
    finest.territory as area,
    own.shape,
    macros.exact_sum(own.control) as control
from own
inner join finest on own.area = finest.region
group by all
having count(*) = max(finest.regions)
