-- One row: the date of knowledge and the quarter being estimated. They come from the variables `as_of` and `quarter`,
-- else from the latest estimate, else from the end of the data. Setting `as_of` also hides later statistics.
with latest as (
    select
        arg_max(as_of, run_id) as as_of,
        arg_max(period, run_id) as period
    from store.runs
    where kind = 'estimate'
),

loaded as (
    select
        max(date) filter (where kind = 'variations') as last_receipt,
        make_date(year(max(date) filter (where kind = 'population')), 12, 31) as last_year_end
    from raw.coverage
),

chosen as (
    select
        coalesce(getvariable('as_of')::date, latest.as_of, least(loaded.last_receipt, loaded.last_year_end)) as as_of,
        coalesce(getvariable('quarter')::varchar, if(getvariable('as_of') is null, latest.period, null)) as period
    from latest
    cross join loaded
),

quarters as (
    select
        as_of,
        coalesce(left(period, 4)::integer, year(as_of))::integer as year,
        3 * coalesce(right(period, 1)::integer, quarter(as_of))::integer as months
    from chosen
)

select
    as_of,
    year,
    months,
    make_date(year, 1, 1) as first_month,
    make_date(year, months, 1) as last_month,
    year as last_year,
    getvariable('as_of') is not null as is_bounded
from quarters
