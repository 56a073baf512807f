-- One row per origin, destination, sex and age: this year's yearly rate of moving from one region to the other, with
-- the old ages levelled and then smoothed (INE 2012, chapter 6). An absent row is zero.
-- @grain origin, destination, sex, age
-- @inline
select
    area as origin,
    part as destination,
    sex,
    age,
    value as rate
from private.smooth_profiles
where profile = 'pair'
