-- One row per flow out of a region, area, birthplace, sex and age: the calendar of the window's mean rates, or the mean
-- of its yearly calendars.
-- @grain flow, area, birthplace, sex, age
-- @private
with shares as (
    select
        observed.*,
        observed.rate / macros.unfixed(sum(macros.fixed(observed.rate)) over (
            partition by observed.flow, observed.area, observed.birthplace, observed.sex, years.period
        )) as share
    from rates.observed_migration as observed
    inner join workings.migration_years as years using (flow, year)
    where observed.sex != 'all'
),

rough as (
    select
        flow,
        area,
        birthplace,
        sex,
        'departures' as smoothing,
        age,
        macros.share_sum(share) as value
    from shares
    group by all
),

{{ smoothed(["flow", "area", "birthplace", "sex"]) }}

select
    flow,
    area,
    birthplace,
    sex,
    age,
    value / total as calendar
from smoothed
