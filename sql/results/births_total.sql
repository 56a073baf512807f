-- One row per run, period, child's sex, and mother's age, birth year and birthplace: the whole territory's births.
-- @grain run_id, start_date, end_date, sex, mother_age, mother_birth_year, mother_birthplace
-- @column sex: The child's sex: M or F.
select * exclude (region)
from store.births
where region is null
