-- One row per run, date, finest region, sex, age, birth year and birthplace: the resident population.
-- @grain run_id, date, region, sex, age, birth_year, birthplace
select * from store.population
where region is not null
