-- One row per date of a loaded stock, for the whole area, each of its age groups and each finest region.
with stocks as (
    select
        stocks.date as end_date,
        stocks.area,
        stocks.age // 5 * 5 as age_group,
        stocks.population,
        regions.is_finest,
        stocks.area = :area as is_whole
    from staging.population as stocks
    inner join ref.regions as regions on stocks.area = regions.region
),

cuts as (
    select
        end_date,
        unnest(['total', 'age']) as breakdown,
        unnest(['all', age_group::varchar]) as category,
        population
    from stocks
    where is_whole
    union all
    select
        end_date,
        'region' as breakdown,
        area as category,
        population
    from stocks
    where is_finest
)

select
    'population' as quantity,
    'stock' as span,
    breakdown,
    category,
    end_date,
    sum(population) as value
from cuts
group by all
