-- One row per date, area, birthplace, sex and age: the loaded stock. Birthplace is `all`, and also native and foreign
-- where all of the area is loaded by it. On the dates of staging.openings, a run's stock stands instead.
-- @grain date, area, birthplace, sex, age
with opening as (
    select
        stocks.date,
        areas.area,
        nullif(stocks.birthplace, 'all') as birthplace,
        stocks.sex,
        stocks.age,
        stocks.population
    from staging.opening_stocks as stocks
    inner join ref.region_areas as areas on stocks.region = areas.region
),

loaded as (
    select * from staging.stock_sources
    where period not in (select openings.date from staging.openings as openings)
),

parts as (
    select
        stocks.date,
        loaded.area,
        stocks.birthplace,
        stocks.sex,
        stocks.age,
        stocks.population
    from raw.population as stocks
    inner join loaded
        on stocks.load_id = loaded.load_id and stocks.date = loaded.period and stocks.region = loaded.region
    union all
    select * from opening
),

cells as (
    select
        date,
        area,
        sex,
        age,
        sum(macros.fixed(population)) as everyone,
        sum(macros.fixed(if(birthplace = 'native', population, 0))) as natives,
        count(birthplace) = count(*) as is_split
    from parts
    group by all
)

select
    cells.date,
    cells.area,
    places.birthplace,
    cells.sex,
    cells.age,
    macros.unfixed(case places.birthplace
        when 'all' then cells.everyone when 'native' then cells.natives else cells.everyone - cells.natives
    end) as population
from cells
inner join (values ('all'), ('native'), ('foreign')) as places (birthplace)
    on places.birthplace = 'all' or cells.is_split and macros.is_wanted('birthplace')
