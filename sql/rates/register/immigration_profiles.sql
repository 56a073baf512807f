-- One row per region, nationality, sex and age: this year's arrivals from abroad, smoothed over ages
-- (INE 2012, section 5.1). An absent row is zero.
-- @grain region, nationality, sex, age
-- @column migrants: Arrivals of the year so far, raised to a whole year.
with rough as (
    select
        area as region,
        nationality,
        sex,
        'arrivals' as smoothing,
        age,
        migrants as value
    from workings.yearly_moves
    where flow = 'immigration'
),

{{ smoothed(["region", "nationality", "sex"]) }}

select
    region,
    nationality,
    sex,
    age,
    value as migrants
from smoothed
