-- One row per date, area, sex and age: the loaded stock.
select
    stocks.date,
    sources.area,
    stocks.sex,
    stocks.age,
    macros.exact_sum(stocks.population) as population
from raw.population as stocks
inner join staging.area_sources as sources
    on stocks.load_id = sources.load_id and stocks.date = sources.period and stocks.region = sources.region
group by all
