-- One row per year, area and mother's age: the observed fertility rate.
-- @grain year, area, age
-- @column age: The mother's age in completed years. Births outside the fertile ages count at the first or the last.
select
    exposures.year,
    exposures.area,
    exposures.age,
    coalesce(births.births, 0) as births,
    exposures.exposure,
    coalesce(births.births, 0) / nullif(exposures.exposure, 0) as fertility_rate
from rates.exposures as exposures
inner join staging.observed_years as years
    on years.kind = 'births' and exposures.year = years.year and exposures.area = years.area
anti join workings.unread_areas as unread on exposures.area = unread.area
left join staging.births as births
    on
        births.span = 'year' and exposures.year = births.year and exposures.area = births.area
        and exposures.age = births.age
cross join staging.settings as settings
where exposures.sex = 'F' and exposures.age between settings.first_fertile_age and settings.last_fertile_age
