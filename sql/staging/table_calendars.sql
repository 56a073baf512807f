-- One row per flow out of a region, area, sex and age: the calendar of the window's mean rates.
with rough as (
    select
        observed.flow,
        observed.area,
        observed.sex,
        'departures' as smoothing,
        observed.age,
        macros.exact_sum(observed.rate / years.years) as value
    from rates.observed_migration as observed
    inner join staging.migration_years as years using (flow, year)
    where observed.sex != 'all'
    group by all
),

{{ smoothed(["flow", "area", "sex"]) }}

select
    flow,
    area,
    sex,
    age,
    value / total as calendar
from smoothed
