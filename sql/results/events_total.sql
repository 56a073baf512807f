-- One row per run, period, sex, age, birth year and birthplace: results.events for the whole territory, which has no
-- internal moves.
-- @grain run_id, start_date, end_date, sex, age, birth_year, birthplace
select * exclude (region)
from store.events
where region is null
