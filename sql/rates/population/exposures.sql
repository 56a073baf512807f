-- One row per year, area, sex and age: the person-years lived. It is the 1 July stock where one is loaded, else the
-- mean of the two 1 January stocks.
-- @grain year, area, sex, age
-- @column basis: july or january: the stocks that it comes from.
-- @inline
select * exclude (birthplace)
from private.person_years
where birthplace = 'all'
