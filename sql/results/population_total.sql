-- One row per run, date, sex, age, birth year and birthplace: the whole territory's resident population.
-- @grain run_id, date, sex, age, birth_year, birthplace
select * exclude (region)
from store.population
where region is null
