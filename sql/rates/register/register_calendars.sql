-- One row per flow out of a region, area, sex and age: the calendar of the year being estimated, from the register.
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
