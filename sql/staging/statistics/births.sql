-- One row per year or month, area and mother's age with births. Mothers outside the fertile ages count at their ends.
-- @grain span, period, area, age
select
    sources.span,
    sources.period,
    sources.year,
    sources.area,
    least(greatest(births.mother_age, settings.first_fertile_age), settings.last_fertile_age) as age,
    macros.exact_sum(births.births) as births,
    macros.exact_sum(if(births.sex = 'M', births.births, 0)) as male_births,
    macros.exact_sum(if(births.sex is null, 0, births.births)) as births_with_sex
from raw.births as births
inner join staging.area_sources as sources
    on
        births.load_id = sources.load_id and births.year = sources.year and births.region = sources.region
        and births.month is not distinct from sources.month
cross join staging.settings as settings
group by all
