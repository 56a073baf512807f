-- One row per year and area: the level and the timing of observed fertility. Quartiles are linear within a year of age.
-- @grain year, area
-- @inline
select * exclude (birthplace)
from private.fertility_timing
where birthplace = 'all'
