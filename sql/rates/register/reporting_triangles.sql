-- One row per series, month and delay with records: how the month's moves have reached the office.
-- @grain series, month, delay_months
-- @column registered: People whose records were received at this delay.
select
    context.as_of,
    counts.series,
    macros.month_start(counts.month_number) as month,
    (counts.receipt_number - counts.month_number)::integer as delay_months,
    counts.registered,
    sum(counts.registered) over (
        partition by counts.series, counts.month_number order by counts.receipt_number
    )::bigint as registered_so_far
from staging.register_counts as counts
cross join staging.context as context
