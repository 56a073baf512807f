-- One row per date of staging.openings, region, birthplace, sex and age: the stock of the run that stands there.
-- @grain date, region, birthplace, sex, age
select
    stocks.date,
    stocks.region,
    stocks.birthplace,
    stocks.sex,
    stocks.age,
    stocks.population
from store.population as stocks
inner join staging.openings as openings on stocks.run_id = openings.run_id and stocks.date = openings.date
where stocks.region is not null
