-- One row per year, area and mother's age: the observed fertility rate.
-- @grain year, area, age
-- @column age: The mother's age in completed years. Births outside the fertile ages count at the first or the last.
-- @inline
select * exclude (birthplace)
from private.observed_fertility
where birthplace = 'all'
