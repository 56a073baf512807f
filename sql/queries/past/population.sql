-- One row per year: an area's population at its start.
select
    'population' as name,
    year(date) as year,
    macros.exact_sum(population) as value
from staging.population
where area = :area and macros.is_year_start(date)
group by all
