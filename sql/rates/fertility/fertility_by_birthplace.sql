-- One row per year, area, mother's birthplace and age: the observed fertility rate, where the births and the stocks are
-- loaded by birthplace.
-- @grain year, area, birthplace, age
-- @column age: The mother's age in completed years. Births outside the fertile ages count at the first or the last.
-- @column birthplace: The mother's: native or foreign.
with births as (
    select
        * exclude (birth_order, births),
        macros.exact_sum(births) as births
    from staging.birth_details
    group by all
)

select
    exposures.year,
    exposures.area,
    exposures.birthplace,
    exposures.age,
    coalesce(births.births, 0) as births,
    exposures.exposure,
    coalesce(births.births, 0) / nullif(exposures.exposure, 0) as fertility_rate
from workings.exposures_by_birthplace as exposures
inner join staging.observed_years as years
    on years.kind = 'births' and exposures.year = years.year and exposures.area = years.area
anti join workings.unread_areas as unread on exposures.area = unread.area
anti join births as unsplit
    on unsplit.birthplace is null and exposures.year = unsplit.year and exposures.area = unsplit.area
left join births
    on
        exposures.year = births.year and exposures.area = births.area
        and exposures.birthplace = births.birthplace and exposures.age = births.age
cross join staging.settings as settings
where exposures.sex = 'F' and exposures.age between settings.first_fertile_age and settings.last_fertile_age
