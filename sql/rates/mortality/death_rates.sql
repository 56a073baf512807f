-- One row per year, area, sex and age: the observed death rate. Year 0 stands for the years of the pattern's window
-- together, so that the pooled life tables and their Brass lines come from the same views as any year's.
-- @grain year, area, sex, age
-- @private
with observed as (
    select * from rates.mortality
)

select
    year,
    area,
    sex,
    age,
    mx
from observed
union all
select
    0 as year,
    observed.area,
    observed.sex,
    observed.age,
    macros.exact_sum(observed.deaths) / nullif(macros.exact_sum(observed.exposure), 0) as mx
from observed
inner join private.pattern_years as years on observed.year = years.year
group by observed.area, observed.sex, observed.age
having count(*) = max(years.years)
