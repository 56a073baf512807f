-- One row per date, area, sex and age: the loaded stock. Where the variable `opening_run` names a run, that run's stock
-- stands on 1 January of the year in hand.
with opening as (
    select
        stocks.date,
        areas.area,
        stocks.sex,
        stocks.age,
        stocks.population
    from store.population as stocks
    inner join staging.context as context on stocks.date = context.first_month
    inner join ref.region_areas as areas on stocks.region = areas.region
    where stocks.run_id = getvariable('opening_run')::integer
),

cells as (
    select
        stocks.date,
        sources.area,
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
    * exclude (population),
    macros.exact_sum(population) as population
from cells
group by all
