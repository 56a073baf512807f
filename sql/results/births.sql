-- One row per run, period, finest region, child's sex, and mother's age, birth year and birthplace: the births.
-- @column sex: The child's sex: M or F.
select * from store.births
where region is not null
