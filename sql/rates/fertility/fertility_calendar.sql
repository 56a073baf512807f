-- One row per birthplace and mother's age: its share of the territory's fertility over the latest years.
-- @grain birthplace, age
-- @private
with rates as (
    select
        fertility.birthplace,
        fertility.age,
        coalesce(macros.exact_sum(fertility.fertility_rate), 0) as rate
    from workings.observed_fertility as fertility
    inner join staging.territory as territory on fertility.area = territory.area
    inner join staging.birthplaces as birthplaces on fertility.birthplace = birthplaces.birthplace
    inner join workings.trend_years as years
        on years.model = 'fertility_calendar' and fertility.year = years.year and years.is_observed
    group by fertility.birthplace, fertility.age
)

select
    birthplace,
    age,
    rate / nullif(macros.unfixed(sum(macros.fixed(rate)) over (partition by birthplace)), 0) as calendar
from rates
