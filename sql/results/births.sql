-- One row per run, period, finest region, child's sex, and mother's age, birth year and birthplace: the births.
-- @grain run_id, start_date, end_date, region, sex, mother_age, mother_birth_year, mother_birthplace
-- @column sex: The child's sex: M or F.
select * from store.births
where region is not null
