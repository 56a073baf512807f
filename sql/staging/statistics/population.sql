-- One row per date, area, sex and age: the stock of all birthplaces.
-- @grain date, area, sex, age
-- @inline
select * exclude (birthplace)
from staging.stocks
where birthplace = 'all'
