-- One row: the later of the days on which two runs start.
with starts as (
    select min(start_date) as start_date
    from store.components
    where run_id in (:first_run, :second_run)
    group by run_id
)

select max(start_date) as start_date from starts
