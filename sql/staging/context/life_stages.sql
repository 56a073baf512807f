-- One row per age: the first age of its life stage, by the setting internal.life_stages.
-- @grain age
select
    ages.age::integer as age,
    coalesce(list_max(list_filter(settings.life_stages, lambda stage: stage <= ages.age)), 0)::integer  -- noqa: RF02
        as first_age
from range(macros.open_age() + 1) as ages (age)
cross join staging.settings as settings
