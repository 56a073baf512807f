-- One row per flow out of a region, area, sex and age: the calendar of the year being estimated, from the register.
-- @grain flow, area, sex, age
-- @inline
-- @private
select
    part as flow,
    area,
    sex,
    age,
    value / total as calendar
from private.smooth_profiles
where profile = 'calendar'
