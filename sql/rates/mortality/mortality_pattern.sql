-- One row per sex and age: the territory's rows of rates.pooled_life_tables, which is the pattern that projections
-- scale to a life expectancy.
-- @grain sex, age
-- @inline
-- @private
select tables.*
from rates.pooled_life_tables as tables
inner join staging.territory as territory on tables.area = territory.area
