-- One row if records that the as-of date knows were loaded after the counts that stand for them.
-- @check error
with later as (
    select
        records.load_id,
        chosen.load_id as counts_load
    from staging.records as records
    inner join staging.counts_load as chosen on records.load_id > chosen.load_id
    inner join staging.context as context on records.received_date <= context.as_of
)

select
    null::integer as year,
    format(
        'Load {} has records of this estimate, and is later than the counts of load {}, which would take their place. '
        || 'Count again, or take one of the two out with padron withdraw.',
        max(load_id), counts_load
    ) as message
from later
group by counts_load
