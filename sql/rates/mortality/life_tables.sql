-- One row per year, area, sex and age: the loaded life table, else the one computed from deaths and exposure.
-- @grain year, area, sex, age
-- @column source: loaded; computed; or borrowed, at an age whose own deaths and exposure give no usable rate.
-- @column mx: The table's death rate: dx over person_years.
-- @inline
select * exclude (is_hidden)
from private.all_life_tables
where not is_hidden and year > 0
