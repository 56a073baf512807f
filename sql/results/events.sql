-- One row per run, period, finest region, sex, age, birth year and birthplace: deaths and moves by the age at the
-- event.
-- @grain run_id, start_date, end_date, region, sex, age, birth_year, birthplace
select * from store.events
where region is not null
