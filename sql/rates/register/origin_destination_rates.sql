-- One row per origin, destination, sex and age: this year's yearly rate of moving from one region to the other, with
-- the old ages levelled and then smoothed (INE 2012, chapter 6). An absent row is zero.
-- @grain origin, destination, sex, age
with rough as (
    select
        area as origin,
        destination,
        sex,
        'departures' as smoothing,
        age,
        migrants / exposure as value
    from workings.yearly_moves
    where destination is not null
),

{{ smoothed(["origin", "destination", "sex"]) }}

select
    origin,
    destination,
    sex,
    age,
    value as rate
from smoothed
