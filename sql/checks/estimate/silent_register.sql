-- One row if records stopped arriving before the as-of date, for longer than they paused before that day in any of the
-- twelve months before. The missing ones would be read as fewer moves. Years after the quarter, none are missed.
-- @check error
with receipts as (
    select
        macros.month_number(context.as_of) - counts.receipt_number as months_before,
        max(counts.last_receipt) as last_receipt
    from staging.register_counts as counts
    cross join staging.context as context
    group by all
),

pauses as (
    select
        receipts.*,
        (context.as_of - to_months(receipts.months_before::integer))::date - receipts.last_receipt as days
    from receipts
    cross join staging.context as context
),

lookback as (
    select max(lookback_years) as years
    from ref.series
),

register as (
    select
        max(last_receipt) as last_receipt,
        coalesce(max(greatest(days, 0)) filter (where months_before between 1 and 12), 31) as usual_days
    from pauses
)

select
    null::integer as year,
    if(
        register.last_receipt is null,
        format('No migration records were received by {}. Load them with: padron load variations FILE', context.as_of),
        format(
            'The last migration record was received on {0}, and the as-of date is {1}. Load the later records, give '
            || '--as-of {0}, or raise checks.max_silence_days.',
            register.last_receipt, context.as_of
        )
    ) as message
from register
cross join lookback
cross join staging.context as context
cross join staging.settings as settings
where
    register.last_receipt is null
    or context.as_of - register.last_receipt > register.usual_days + settings.max_silence_days
    + 31 * settings.silent_months
    and register.last_receipt < context.last_month + to_years(lookback.years)
