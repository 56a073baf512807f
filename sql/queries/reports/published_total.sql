-- One row: the territory's population on a date, in the latest estimate of it that was published when a run was made.
with totals as (
    select
        run_id,
        sum(population) as population
    from results.population_total
    where date = :date
    group by run_id
)

select arg_max(totals.population, earlier.vintage) as population
from totals
inner join results.runs as earlier on totals.run_id = earlier.run_id
inner join store.runs as own on earlier.vintage <= own.seen_vintage
where own.run_id = :run_id and earlier.kind = 'estimate' and earlier.territory = :territory
