-- One row per run, period, child's sex, and mother's age, birth year and birthplace: the whole territory's births.
-- @column sex: The child's sex: M or F.
select * exclude (region)
from store.births
where region is null
