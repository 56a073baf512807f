-- One row per year after the window, sex and cohort of rates.lexis_factors: the factor on its logarithmic trend
-- (INE 2022, section 4.2). Where the trend leaves the range from 0 to 1, it is the window's factor.
-- @grain year, sex, closing_age
with trends as (
    select
        years.year,
        deaths.sex,
        deaths.closing_age,
        macros.log_trend(deaths.before_birthday / deaths.deaths, deaths.t, max(years.t)) as lexis_factor
    from workings.cohort_deaths as deaths
    inner join workings.trend_years as years on years.model = 'lexis' and not years.is_observed
    group by years.year, deaths.sex, deaths.closing_age
)

select
    trends.year,
    trends.sex,
    trends.closing_age,
    if(trends.lexis_factor between 0 and 1, trends.lexis_factor, pooled.lexis_factor) as lexis_factor
from trends
inner join rates.lexis_factors as pooled using (sex, closing_age)
