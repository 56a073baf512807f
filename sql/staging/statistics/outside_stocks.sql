-- One row per year, sex and age: the 1 January stock of the rest of the loaded territory, where each of its regions has
-- one.
-- @grain year, sex, age
with loaded as (
    select sources.*
    from staging.sources as sources
    inner join staging.outside_regions as outside on list_contains(outside.regions, sources.region)
    where sources.kind = 'population' and macros.is_year_start(sources.period)
    qualify count(*) over (partition by sources.period) = len(outside.regions)
)

select
    loaded.year,
    stocks.sex,
    stocks.age,
    macros.exact_sum(stocks.population) as population
from raw.population as stocks
inner join loaded on stocks.load_id = loaded.load_id and stocks.date = loaded.period and stocks.region = loaded.region
group by all
