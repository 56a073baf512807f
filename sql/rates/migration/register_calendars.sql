-- One row per flow out of a region, area, sex and age: the calendar of the year being estimated, from the register.
-- @grain flow, area, sex, age
-- @private
with rough as (
    select
        flow,
        area,
        sex,
        'departures' as smoothing,
        age,
        macros.exact_sum(migrants / exposure) as value
    from workings.yearly_moves
    where flow != 'immigration'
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
