-- One row per run and load that was in force when it ran.
-- @grain run_id, load_id
select
    seen.run_id,
    loads.*
from store.loads as seen
inner join raw.loads as loads on seen.load_id = loads.load_id
