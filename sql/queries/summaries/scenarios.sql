-- One row per listed projection: its last year's closing population, net migration and total fertility rate.
with last_years as (
    select
        run_id,
        year(start_date) as year,
        sum(closing) as closing,
        sum(immigration - emigration) as balance
    from results.components_total
    where list_contains(:run_ids, run_id)
    group by run_id, start_date
    qualify start_date = max(start_date) over (partition by run_id)
)

select
    runs.run_id,
    runs.scenario,
    last_years.year,
    last_years.closing,
    last_years.balance,
    indicators.value as tfr
from last_years
inner join results.runs as runs using (run_id)
inner join results.indicators as indicators using (run_id, year)
where indicators.area = runs.territory and indicators.indicator = 'tfr'
order by runs.run_id
