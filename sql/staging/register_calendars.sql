-- One row per flow out of a region, area, sex and age: the calendar of the year being estimated, from the register.
-- @inline
select
    part as flow,
    area,
    sex,
    age,
    value / total as calendar
from staging.smooth_profiles
where profile = 'calendar'
