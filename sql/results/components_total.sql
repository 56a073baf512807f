-- One row per run, period, sex, birth year and birthplace: results.components for the whole territory, which has no
-- internal moves.
-- @grain run_id, start_date, end_date, sex, birth_year, birthplace
-- @column births: The size at birth of the cohort born in the period, whose opening is 0.
select * exclude (region)
from store.components
where region is null
