-- One row per run, period, finest region, sex, age, birth year and birthplace: deaths and moves by the age at the
-- event.
select * from store.events
where region is not null
