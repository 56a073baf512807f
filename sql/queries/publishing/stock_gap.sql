-- One row: the most by which a stock of the run, by date, region and sex, differs between its ages and its cohorts.
with cohorts as (
    select * from store.components
    where run_id = :run_id
),

terms as (
    select
        end_date as date,
        region,
        sex,
        closing as people
    from cohorts
    union all
    select
        stocks.date,
        stocks.region,
        stocks.sex,
        -stocks.population as people
    from store.population as stocks
    where stocks.run_id = :run_id and stocks.date > (select min(cohorts.start_date) from cohorts)
),

gaps as (
    select sum(people) as gap
    from terms
    group by date, region, sex
)

select max(abs(gap)) as gap from gaps
