-- One row per region, nationality, sex and age: this year's arrivals from abroad, smoothed over ages
-- (INE 2012, section 5.1). An absent row is zero.
-- @grain region, nationality, sex, age
-- @column migrants: Arrivals of the year so far, raised to a whole year.
select
    area as region,
    part as nationality,
    sex,
    age,
    value as migrants
from private.smooth_profiles
where profile = 'immigration'
