-- One row per complete period and area of counted events, and month that it goes into. A week is split between its
-- months by days, and `share` is the part that falls in this one. A quarter stays whole, with `months` 3.
-- @grain shape, is_partial, start_date, area, destination, month
with periods as (
    select periods.*
    from staging.counted_periods as periods
    anti join staging.incomplete_periods as incomplete
        on
            periods.series = incomplete.series and periods.start_date >= incomplete.start_date
            and periods.area = coalesce(incomplete.area, periods.area)
),

parts as (
    select
        *,
        if(end_date - start_date > 31, 3, 1) as months,
        unnest(list_distinct([
            date_trunc('month', start_date),
            date_trunc('month', if(end_date - start_date > 31, start_date, end_date - 1))
        ]))::date as month
    from periods
),

measured as (
    select
        *,
        least(end_date, (month + to_months(months))::date) - greatest(start_date, month) as days
    from parts
)

select
    *,
    days / (end_date - start_date) as share
from measured
