-- One row per series, nationality, sex, origin, destination and age with records: its share of the series, and of the
-- series' estimate for the year so far (INE 2012, sections 5.1, 5.2 and 6).
-- @grain series, nationality, sex, origin, destination, age
-- @column registered: People in the records of the share window.
-- @column migrants: Moves estimated from 1 January to the end of the quarter.
-- @inline
with counts as (
    select * from staging.move_counts
),

totals as (
    select
        series,
        sum(registered) as registered
    from counts
    group by series
),

estimates as (
    select
        series,
        macros.exact_sum(estimate) as estimate
    from workings.year_flows
    group by series
)

select
    counts.*,
    counts.registered / totals.registered::double as share,
    counts.registered * estimates.estimate / totals.registered::double as migrants
from counts
inner join totals on counts.series = totals.series
inner join estimates on counts.series = estimates.series
