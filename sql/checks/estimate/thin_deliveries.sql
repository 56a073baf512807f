-- One row if far fewer records than usual were received in some month of the last two years, as when a file is missing.
-- @check warning
with months as (
    select unnest(generate_series(macros.month_number(as_of) - 23, macros.month_number(as_of))) as receipt_number
    from staging.context
),

deliveries as (
    select
        months.receipt_number,
        coalesce(sum(counts.registered), 0) as received
    from months
    left join staging.register_counts as counts on months.receipt_number = counts.receipt_number
    where months.receipt_number > (select min(earliest.receipt_number) from staging.register_counts as earliest)
    group by months.receipt_number
),

usual as (
    select median(received) as received
    from deliveries
)

select
    null::integer as year,
    format(
        'Far fewer records than the usual {:,} a month were received in {}. If a file is missing, flows are too low.',
        max(usual.received)::bigint,
        string_agg(
            strftime(macros.month_start(deliveries.receipt_number), '%Y-%m'), ', ' order by deliveries.receipt_number
        )
    ) as message
from deliveries
cross join usual
cross join staging.settings as settings
where usual.received >= settings.min_records and deliveries.received < settings.min_delivery_share * usual.received
having count(*) > 0
