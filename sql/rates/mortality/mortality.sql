-- One row per year, area, sex and age: the observed death rate.
-- @grain year, area, sex, age
select
    exposures.year,
    exposures.area,
    exposures.sex,
    exposures.age,
    coalesce(deaths.deaths, 0) as deaths,
    exposures.exposure,
    coalesce(deaths.deaths, 0) / nullif(exposures.exposure, 0) as mx
from rates.exposures as exposures
inner join staging.observed_years as years
    on years.kind = 'deaths' and exposures.year = years.year and exposures.area = years.area
anti join workings.unread_areas as unread on exposures.area = unread.area and not unread.has_life_table
left join staging.deaths as deaths
    on
        deaths.span = 'year' and exposures.year = deaths.year and exposures.area = deaths.area
        and exposures.sex = deaths.sex and exposures.age = deaths.age
