-- One row per mother's age: its share of the territory's fertility over the latest years.
with rates as (
    select
        fertility.age,
        macros.exact_sum(fertility.fertility_rate) as rate
    from rates.fertility as fertility
    inner join staging.territory as territory on fertility.area = territory.area
    inner join staging.trend_years as years
        on years.model = 'fertility_calendar' and fertility.year = years.year and years.is_observed
    group by fertility.age
)

select
    age,
    rate / nullif(macros.unfixed(sum(macros.fixed(rate)) over ()), 0) as calendar
from rates
