-- One row per cell of the loaded stocks, and of the whole years' births and deaths: what a total can be set against.
-- A cell's sex and age are left out, since the rows are only added up.
-- @grain none
-- @inline
select
    'population' as kind,
    date as period,
    area,
    population as amount
from staging.population
union all
select
    kind,
    period,
    area,
    events as amount
from staging.events
where span = 'year'
