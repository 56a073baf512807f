-- One row: the date of knowledge and the period in hand, a quarter like 2012Q3 or a projection like 2013-2023. They
-- come from the variables `as_of` and `period`, else from the latest run, else from the end of the data. Setting
-- `as_of` also hides later statistics.
-- @grain single
with latest as (
    select
        arg_max(as_of, run_id) as as_of,
        arg_max(period, run_id) as period
    from store.runs
),

loaded as (
    select
        max(coverage.date) filter (where coverage.kind in ('variations', 'counts')) as last_receipt,
        make_date(year(max(coverage.date) filter (where coverage.kind = 'population')), 12, 31) as last_year_end
    from raw.coverage as coverage
    semi join staging.loads as loads on coverage.load_id = loads.load_id
),

chosen as (
    select
        coalesce(getvariable('as_of')::date, latest.as_of, least(loaded.last_receipt, loaded.last_year_end)) as as_of,
        coalesce(getvariable('period')::varchar, if(getvariable('as_of') is null, latest.period, null)) as period
    from latest
    cross join loaded
),

periods as (
    select
        as_of,
        coalesce(left(period, 4)::integer, year(as_of))::integer as year,
        3 * case
            when period is null then quarter(as_of)
            when period[5] = 'Q' then period[6]::integer
            else 1
        end::integer as months,
        if(period[5] = '-', period[6:]::integer - 1, null) as last_year,
        coalesce(period[5] != '-', true) as is_estimate
    from chosen
)

select
    as_of,
    year,
    months,
    macros.year_start(year) as first_month,
    make_date(year, months, 1) as last_month,
    coalesce(last_year, year) as last_year,
    is_estimate,
    getvariable('as_of') is not null as is_bounded
from periods
