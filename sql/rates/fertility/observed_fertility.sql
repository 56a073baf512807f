-- One row per year, area, mother's birthplace and age: the observed fertility rate. Birthplace is `all`, and also
-- native and foreign where both the births and the stocks are loaded by it.
-- @grain year, area, birthplace, age
-- @private
with births as (
    select
        year,
        area,
        'all' as birthplace,
        age,
        births
    from staging.births
    where span = 'year'
    union all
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
from private.person_years as exposures
inner join staging.observed_years as years
    on years.kind = 'births' and exposures.year = years.year and exposures.area = years.area
anti join private.unread_areas as unread on exposures.area = unread.area
anti join births as unsplit
    on
        unsplit.birthplace is null and exposures.year = unsplit.year and exposures.area = unsplit.area
        and (exposures.birthplace = 'all') = (unsplit.birthplace is not null)
left join births
    on
        exposures.year = births.year and exposures.area = births.area
        and exposures.birthplace = births.birthplace and exposures.age = births.age
cross join staging.settings as settings
where exposures.sex = 'F' and exposures.age between settings.first_fertile_age and settings.last_fertile_age
