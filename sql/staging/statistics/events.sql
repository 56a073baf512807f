-- One row per kind of event, year or month, area, sex and age with rows: births and deaths together. Births have the
-- mother's sex and age.
-- @grain kind, span, period, area, sex, age
-- @inline
select
    'births' as kind,
    span,
    period,
    area,
    'F' as sex,
    age,
    births as events
from staging.births
union all
select
    'deaths' as kind,
    span,
    period,
    area,
    sex,
    age,
    deaths as events
from staging.deaths
