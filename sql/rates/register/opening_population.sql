-- One row per area, sex and age: the stock that the year in hand opens with. The register's rates read only this one,
-- so that an estimate and a plain connection, which see different years, share their kept rows.
-- @grain area, sex, age
-- @private
select
    stocks.area,
    stocks.sex,
    stocks.age,
    stocks.population
from staging.population as stocks
inner join staging.context as context on stocks.date = context.first_month
