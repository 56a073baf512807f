-- One row per year, area, mother's birthplace, birth order and mother's age with births. Either of the two is empty
-- where it is not loaded.
-- @grain year, area, birthplace, birth_order, age
select
    sources.year,
    sources.area,
    births.mother_birthplace as birthplace,
    births.birth_order,
    least(greatest(births.mother_age, settings.first_fertile_age), settings.last_fertile_age) as age,
    macros.exact_sum(births.births) as births
from raw.births as births
inner join staging.area_sources as sources
    on
        births.load_id = sources.load_id and births.year = sources.year and births.region = sources.region
        and births.month is not distinct from sources.month
cross join staging.settings as settings
where sources.span = 'year' and births.births > 0 and (macros.is_wanted('birthplace') or macros.is_wanted('order'))
group by all
