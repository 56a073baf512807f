-- One row per series, month of the move and month of receipt. The records are counted first, and classified after.
with counts as (
    select
        type,
        route,
        is_national,
        has_previous_date,
        macros.month_number(move_date) as month_number,
        receipt_number,
        sum(weight) as registered,
        max(received_date) as last_receipt
    from staging.variations
    group by all
)

select
    rules.series,
    counts.month_number,
    counts.receipt_number,
    sum(counts.registered)::bigint as registered,
    sum(if(rules.is_ex_officio and not counts.has_previous_date, counts.registered, 0))::bigint as undated,
    max(counts.last_receipt) as last_receipt
from counts
inner join staging.series_rules as rules using (type, route, is_national)
group by all
