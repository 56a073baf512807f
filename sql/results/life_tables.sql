-- One row per run, year, area of any level, sex and age: the life table of its deaths and exposure.
-- @grain run_id, year, area, sex, age
-- @column sex: M, F or all.
select * from store.life_tables
