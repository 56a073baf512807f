-- One row per date, area, sex and age: the stock of all birthplaces.
-- @inline
select * exclude (birthplace)
from staging.stocks
where birthplace = 'all'
