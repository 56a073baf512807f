-- One row per area, sex and age: the life table of the latest years together (the setting
-- mortality.pattern_window_years). It is the mean of the loaded tables where each year has one, else it comes from the
-- pooled deaths and exposure.
-- @grain area, sex, age
-- @column source: loaded; computed; or borrowed, at an age whose own deaths and exposure give no usable rate.
-- @column mx: The table's death rate: dx over person_years.
-- @inline
select * exclude (year, is_hidden)
from private.all_life_tables
where not is_hidden and year = 0
