-- One row per year: the territory's death rate, standardised by sex and age. A shock year is one in which it stands far
-- above the trend of the years around it. The standard is the mean of the territory's stocks.
-- @grain year
-- @column mx: The deaths of the standard population at the year's rates, per person.
-- @column deaths: Those deaths, which tell how much the rate varies by chance.
with standard as (
    select
        stocks.sex,
        stocks.age,
        macros.exact_mean(stocks.population) as population
    from staging.population as stocks
    inner join staging.territory as territory on stocks.area = territory.area
    group by all
)

select
    rates.year,
    macros.exact_sum(rates.mx * standard.population) / nullif(macros.exact_sum(standard.population), 0) as mx,
    macros.exact_sum(rates.mx * standard.population) as deaths
from workings.territory_mortality as rates
inner join standard using (sex, age)
group by rates.year
