-- One row per area of a run: its population on the end date, and its accounts since the start date. A projection's
-- periods are its years, and an estimate has one. A run that ends by the start date has only its stock. Moves within
-- an area are neither in nor out.
with areas as (
    select
        region,
        area,
        area_name,
        level
    from store.regions
    where run_id = :run_id and :has_regions
    union
    select
        null as region,
        area,
        area_name,
        level
    from store.regions
    where run_id = :run_id and level = 0 and not :has_regions
),

periods as (
    select
        start_date,
        max(end_date) as end_date,
        start_date >= :start_date as is_counted
    from store.components
    where run_id = :run_id and end_date <= :end_date
    group by start_date
),

cohorts as (
    select
        components.*,
        periods.is_counted,
        areas.area,
        areas.area_name,
        areas.level,
        if(components.end_date = :end_date, components.closing, 0) as last_stock,
        if(components.start_date = :start_date, components.opening, 0) as first_stock
    from store.components as components
    inner join periods using (start_date, end_date)
    inner join areas on components.region is not distinct from areas.region
    where components.run_id = :run_id
),

inside as (
    select
        origins.area,
        macros.exact_sum(flows.migrants) as moves
    from store.internal_flows as flows
    semi join periods
        on flows.start_date = periods.start_date and flows.end_date = periods.end_date and periods.is_counted
    inner join areas as origins on flows.origin = origins.region
    inner join areas as destinations on flows.destination = destinations.region and origins.area = destinations.area
    where flows.run_id = :run_id
    group by all
),

totals as (
    select
        area,
        area_name,
        level,
        macros.exact_sum(last_stock) as closing,
        macros.exact_sum(if(:start_date >= :end_date, last_stock, first_stock)) as opening,
        macros.exact_sum(if(is_counted, births, 0)) as births,
        macros.exact_sum(if(is_counted, deaths, 0)) as deaths,
        macros.exact_sum(if(is_counted, immigration, 0)) as immigration,
        macros.exact_sum(if(is_counted, emigration, 0)) as emigration,
        macros.exact_sum(if(is_counted, internal_in, 0)) as internal_in,
        macros.exact_sum(if(is_counted, internal_out, 0)) as internal_out
    from cohorts
    group by all
)

select
    totals.* exclude (internal_in, internal_out),  -- noqa: RF02
    if(totals.level = 0, 0, totals.internal_in - coalesce(inside.moves, 0)) as internal_in,
    if(totals.level = 0, 0, totals.internal_out - coalesce(inside.moves, 0)) as internal_out
from totals
left join inside on totals.area = inside.area
order by totals.level, totals.area
