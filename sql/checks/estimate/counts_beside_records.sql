-- One row if the warehouse has records, and counts take their place.
-- @check warning
select
    null::integer as year,
    format('The counts of load {} take the place of the loaded records.', chosen.load_id) as message
from staging.counts_load as chosen
where 'variations' in (select loads.kind from staging.loads as loads)
