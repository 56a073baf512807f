-- One row per date, area, birthplace, sex and age: the loaded stock. Birthplace is `all`, and also native and foreign
-- where all of the area is loaded by it. Where the variable `opening_run` names a run, that run's stock stands on
-- 1 January of the year in hand.
with opening as (
    select
        stocks.date,
        areas.area,
        nullif(stocks.birthplace, 'all') as birthplace,
        stocks.sex,
        stocks.age,
        stocks.population
    from store.population as stocks
    inner join staging.context as context on stocks.date = context.first_month
    inner join ref.region_areas as areas on stocks.region = areas.region
    where stocks.run_id = getvariable('opening_run')::integer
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
    where getvariable('opening_run') is null or stocks.date not in (select opening.date from opening)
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
