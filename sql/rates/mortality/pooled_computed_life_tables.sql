-- One row per area, sex and age: qx and ax from the deaths and exposure of the pattern's years together, where the area
-- has all of those years.
-- @grain area, sex, age
-- @private
{% from "rates/mortality/computed_life_tables.sql" import computed_life_tables -%}
with pooled as (
    select
        observed.area,
        observed.sex,
        observed.age,
        macros.exact_sum(observed.deaths) / nullif(macros.exact_sum(observed.exposure), 0) as mx
    from rates.mortality as observed
    inner join workings.pattern_years as years on observed.year = years.year
    group by observed.area, observed.sex, observed.age
    having count(*) = max(years.years)
),

tables as (
    {{ computed_life_tables("pooled", "sex") }}
)

select * from tables
