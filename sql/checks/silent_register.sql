-- One row if no migration records arrived in the last weeks of the quarter. They would be read as no moves.
-- @check error estimate
with register as (
    select max(last_receipt) as last_receipt
    from staging.register_counts
)

select
    null::integer as year,
    if(
        register.last_receipt is null,
        format('No migration records were received by {}. Load them with: padron load variations FILE', context.as_of),
        format(
            'The last migration record was received on {}, long before {}. Load the later records, or raise {}.',
            register.last_receipt, least(context.as_of, last_day(context.last_month)), 'checks.max_silence_days'
        )
    ) as message
from register
cross join staging.context as context
cross join staging.settings as settings
where
    register.last_receipt is null
    or least(context.as_of, last_day(context.last_month)) - register.last_receipt > settings.max_silence_days
