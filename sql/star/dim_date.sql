-- One row per day of the years that the facts cover, with no gaps, as BI tools want of a calendar.
-- @grain date
-- @column date: The day.
with years as (
    select
        make_date(min(year), 1, 1) as first_day,
        make_date(max(if(kind = 'estimate', year + 1, right(period, 4)::integer)), 12, 31) as last_day
    from workings.shared_runs
),

days as (
    select unnest(generate_series(first_day, last_day, interval 1 day))::date as date
    from years
)

select
    date,
    year(date)::integer as year,
    quarter(date)::integer as quarter,
    month(date)::integer as month_of_year,
    [
        'enero', 'febrero', 'marzo', 'abril', 'mayo', 'junio', 'julio', 'agosto', 'septiembre', 'octubre',
        'noviembre', 'diciembre'
    ][month(date)] as month_name_es,
    monthname(date) as month_name_en,
    format('{} de {} de {}', day(date), month_name_es, year(date)) as date_name_es,
    format('{} {} {}', day(date), month_name_en, year(date)) as date_name_en
from days
