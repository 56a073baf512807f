-- One row per year of the window, sex and cohort with deaths loaded by birth year: the territory's, and those of them
-- before the birthday.
-- @grain t, sex, closing_age
-- @private
with deaths as (
    select
        deaths.*,
        years.t
    from staging.deaths as deaths
    inner join staging.territory as territory on deaths.area = territory.area
    inner join workings.trend_years as years on years.model = 'lexis' and deaths.year = years.year
    where deaths.span = 'year' and years.is_observed
),

triangles as (
    select
        t,
        sex,
        age as closing_age,
        0 as before_birthday,
        lower_deaths + if(age = macros.open_age(), upper_deaths, 0) as deaths
    from deaths
    union all
    select
        t,
        sex,
        age + 1 as closing_age,
        upper_deaths as before_birthday,
        upper_deaths as deaths
    from deaths
    where age < macros.open_age()
)

select
    t,
    sex,
    closing_age,
    macros.exact_sum(before_birthday) as before_birthday,
    macros.exact_sum(deaths) as deaths
from triangles
group by all
having max(deaths) > 0
