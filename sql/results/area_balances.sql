-- One row per run, period, level, area and sex with moves: arrivals from and departures to the other areas of its
-- level.
-- @grain run_id, start_date, end_date, level, area, sex
with ends as (
    select
        * exclude (origin, destination, migrants),
        destination as area,
        migrants as arrivals,
        0 as departures
    from results.area_flows
    union all
    select
        * exclude (origin, destination, migrants),
        origin as area,
        0 as arrivals,
        migrants as departures
    from results.area_flows
)

select
    run_id,
    start_date,
    end_date,
    level,
    area,
    sex,
    sum(arrivals) as internal_in,
    sum(departures) as internal_out,
    sum(arrivals - departures) as balance
from ends
group by all
