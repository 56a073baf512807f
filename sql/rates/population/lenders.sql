-- One row per finest region: the area whose age schedules it takes. That is itself if it has at least
-- small_areas.min_population people, else the smallest area around it that has, else the whole territory.
-- @grain region
-- @column population: The region's stock on 1 January of the year in hand.
-- @column life_table_lender: The lender of mortality: the region itself, if its life tables are loaded.
with sizes as (
    select
        stocks.area,
        macros.exact_sum(stocks.population) as population
    from staging.population as stocks
    inner join staging.context as context on stocks.date = context.first_month
    group by stocks.area
),

chosen as (
    select
        areas.region,
        max(if(areas.area = areas.region, sizes.population, null)) as population,
        arg_max(areas.area, areas.level) filter (
            where areas.level = 0 or coalesce(sizes.population >= settings.min_own_population, true)
        ) as lender
    from ref.region_areas as areas
    left join sizes on areas.area = sizes.area
    cross join staging.settings as settings
    where areas.is_finest
    group by areas.region
),

tabled as (
    select distinct region from staging.coverage
    where kind = 'life_table'
)

select
    chosen.*,
    coalesce(tabled.region, chosen.lender) as life_table_lender
from chosen
left join tabled on chosen.region = tabled.region
