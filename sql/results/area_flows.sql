-- One row per run, period, level, origin, destination and sex: the flows between the areas of a level, such as
-- communities. Moves within an area do not count. Each level covers the territory, so sum within one level only.
-- @grain run_id, start_date, end_date, level, origin, destination, sex
-- @column origin: The area left.
-- @column destination: The area arrived in.
with depths as (
    select
        *,
        max(level) over (partition by run_id, region) as own_level,
        max(level) over (partition by run_id) as last_level
    from store.regions
),

areas as (
    select
        run_id,
        region,
        area,
        -- A region that is not divided further stands for itself at the deeper levels.
        unnest(generate_series(level, if(level = own_level, last_level, level)))::integer as level
    from depths
)

select
    flows.run_id,
    flows.start_date,
    flows.end_date,
    origins.level,
    origins.area as origin,
    destinations.area as destination,
    flows.sex,
    sum(flows.migrants) as migrants
from store.internal_flows as flows
inner join areas as origins on flows.run_id = origins.run_id and flows.origin = origins.region
inner join areas as destinations
    on
        flows.run_id = destinations.run_id and flows.destination = destinations.region
        and origins.level = destinations.level
where origins.area != destinations.area
group by all
