-- One row per run, year, area of any level, sex and age: the life table that the run assumed.
select * from store.life_tables
