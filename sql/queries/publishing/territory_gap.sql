-- One row: the most by which a cohort of the run's territory differs from the sum of its regions.
with gaps as (
    select sum(if(region is null, -closing, closing)) as gap
    from store.components
    where run_id = :run_id
    group by end_date, sex, birth_year
    having count(region) > 0
)

select max(abs(gap)) as gap from gaps
