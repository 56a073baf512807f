-- One row per year after the window and mother's age: the territory's fertility rate on its logarithmic trend,
-- floored at zero (INE 2012, section 4.1).
-- @grain year, age
-- @column age: The mother's age in completed years.
with years as (
    select * from workings.trend_years
    where model = 'fertility'
),

points as (
    select
        years.t,
        fertility.age,
        fertility.fertility_rate
    from rates.fertility as fertility
    inner join staging.territory as territory on fertility.area = territory.area
    inner join years on fertility.year = years.year and years.is_observed
    union all
    select
        t,
        age,
        rate as fertility_rate
    from rates.advance_rates
    where kind = 'births'
)

select
    years.year,
    points.age,
    greatest(macros.log_trend(points.fertility_rate, points.t, max(years.t)), 0) as fertility_rate
from points
inner join years on not years.is_observed
group by years.year, points.age
