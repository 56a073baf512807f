-- One row per date, area, birthplace, sex and age: the loaded stock. Birthplace is `all`, and also native and foreign
-- where all of the area is loaded by it. On the dates of staging.openings, a run's stock stands instead.
with opening as (
    select
        stocks.date,
        areas.area,
        nullif(stocks.birthplace, 'all') as birthplace,
        stocks.sex,
        stocks.age,
        stocks.population
    from store.population as stocks
    inner join staging.openings as openings on stocks.run_id = openings.run_id and stocks.date = openings.date
    inner join ref.region_areas as areas on stocks.region = areas.region
),

cells as not materialized (
    select
        stocks.date,
        sources.area,
        stocks.birthplace,
        stocks.sex,
        stocks.age,
        stocks.population
    from raw.population as stocks
    inner join staging.area_sources as sources
        on stocks.load_id = sources.load_id and stocks.date = sources.period and stocks.region = sources.region
    where stocks.date not in (select openings.date from staging.openings as openings)
    union all
    select * from opening
)

select
    date,
    area,
    'all' as birthplace,
    sex,
    age,
    macros.exact_sum(population) as population
from cells
group by date, area, sex, age
union all
select
    date,
    area,
    birthplace,
    sex,
    age,
    macros.exact_sum(population) as population
from cells
where macros.is_wanted('birthplace')
group by date, area, birthplace, sex, age
qualify bool_and(birthplace is not null) over (partition by date, area)
