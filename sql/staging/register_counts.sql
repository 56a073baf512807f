-- One row per series, month of the move and month of receipt. A month of receipt closes on the as-of date's day of the
-- month, so that a year earlier is cut at the same day.
with cutoff as (
    select if(as_of = last_day(as_of), 31, day(as_of)) as last_day
    from staging.context
)

select
    moves.series,
    macros.month_number(moves.move_date) as month_number,
    macros.month_number(moves.received_date) + (day(moves.received_date) > cutoff.last_day)::integer as receipt_number,
    sum(moves.weight)::bigint as registered,
    sum(moves.is_undated::integer)::bigint as undated,
    max(moves.received_date) as last_receipt
from staging.moves as moves
cross join cutoff
group by all
