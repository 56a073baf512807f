-- One row per flow out of a region, area, sex and age: the age's share of the synthetic index, with the old ages
-- levelled and then smoothed (INE 2012, section 5.2). An absent row is zero.
select
    part as flow,
    area,
    sex,
    age,
    value / total as calendar
from staging.smooth_profiles
where profile = 'calendar'
