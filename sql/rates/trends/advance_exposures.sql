-- One row per advance period, sex and age: the territory's stock in the middle of the twelve months, on the line
-- between two 1 January stocks. The one that ends the current year is not known yet, so each cohort is given the
-- change that the cohort before it had at the same age.
-- @grain kind, last_month, sex, age
-- @private
with stocks as (
    select
        year(stocks.date) as year,
        stocks.sex,
        stocks.age,
        stocks.population,
        lag(stocks.population) over (partition by stocks.date, stocks.sex order by stocks.age)
        + if(stocks.age = macros.open_age(), stocks.population, 0) as younger
    from staging.population as stocks
    inner join staging.territory as territory on stocks.area = territory.area
    inner join staging.context as context on stocks.date <= context.first_month
    where macros.is_year_start(stocks.date)
),

extended as (
    select * exclude (younger) from stocks
    union all
    select
        latest.year + 1 as year,
        latest.sex,
        latest.age,
        latest.population * coalesce(latest.younger / nullif(earlier.younger, 0), 1) as population
    from stocks as latest
    inner join staging.context as context on latest.year = context.year
    left join stocks as earlier
        on latest.year = earlier.year + 1 and latest.sex = earlier.sex and latest.age = earlier.age
),

middles as (
    select
        *,
        macros.month_start(macros.month_number(last_month) - 5) as middle
    from workings.advance_periods
)

select
    middles.kind,
    middles.last_month,
    middles.t,
    opening.sex,
    opening.age,
    opening.population + (closing.population - opening.population) * (month(middles.middle) - 1) / 12 as exposure
from middles
inner join extended as opening on year(middles.middle) = opening.year
inner join extended as closing
    on opening.year + 1 = closing.year and opening.sex = closing.sex and opening.age = closing.age
