-- One row per year or month, area, sex and age with deaths. Where the birth year is loaded, deaths after that year's
-- birthday are the lower Lexis triangle, and the others the upper.
-- @grain span, period, area, sex, age
select
    sources.span,
    sources.period,
    sources.year,
    sources.area,
    deaths.sex,
    deaths.age,
    macros.exact_sum(deaths.deaths) as deaths,
    macros.exact_sum(if(deaths.birth_year = deaths.year - deaths.age, deaths.deaths, 0)) as lower_deaths,
    macros.exact_sum(if(deaths.birth_year < deaths.year - deaths.age, deaths.deaths, 0)) as upper_deaths
from raw.deaths as deaths
inner join staging.area_sources as sources
    on
        deaths.load_id = sources.load_id and deaths.year = sources.year and deaths.region = sources.region
        and deaths.month is not distinct from sources.month
group by all
