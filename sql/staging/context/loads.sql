-- One row per load in force: those not withdrawn, up to the variable `last_load` if it is set; or those that the run
-- in the variable `seen_by` saw.
-- @grain load_id
select loads.*
from raw.loads as loads
where
    loads.load_id <= coalesce(getvariable('last_load')::integer, loads.load_id)
    and if(
        getvariable('seen_by') is null,
        loads.load_id not in (select withdrawals.load_id from raw.withdrawals as withdrawals),
        loads.load_id in (
            select seen.load_id from store.loads as seen
            where seen.run_id = getvariable('seen_by')::integer
        )
    )
