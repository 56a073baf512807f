-- One row per date of the run that is set aside, in total and for each region and age group: its population. The date
-- is the one given, or else the start of each year.
with stocks as (
    select
        *,
        age // 5 * 5 as age_group
    from aside_population
    where coalesce(date = :date::date, macros.is_year_start(date))
    qualify region is not null or count(region) over (partition by date) = 0
)

select
    'population' as quantity,
    'stock' as span,
    case grouping(region, age_group) when 1 then 'region' when 2 then 'age' else 'total' end as breakdown,
    coalesce(region, age_group::varchar, 'all') as category,
    date as end_date,
    sum(population) as value
from stocks
group by date, grouping sets ((region), (age_group), ())
having grouping(region) = 1 or region is not null
