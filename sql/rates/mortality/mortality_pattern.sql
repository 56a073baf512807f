-- One row per sex and age: the territory's pooled life table.
-- @grain sex, age
-- @private
select tables.*
from rates.pooled_life_tables as tables
inner join staging.territory as territory on tables.area = territory.area
