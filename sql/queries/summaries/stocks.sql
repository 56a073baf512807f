-- One row per date of an estimate, from its opening on: the territory's population, in all and by sex.
with stocks as (
    select
        end_date as date,
        sex,
        closing as population
    from results.components_total
    where run_id = :run_id
    union all
    select
        start_date as date,
        sex,
        opening as population
    from results.components_total
    where run_id = :run_id
    qualify end_date = max(end_date) over ()
)

select
    date,
    sum(population) as people,
    sum(population) filter (where sex = 'M') as men,
    sum(population) filter (where sex = 'F') as women
from stocks
group by date
order by date
