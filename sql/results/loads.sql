-- One row per run and file that had been loaded when it ran.
select
    seen.run_id,
    loads.*
from store.loads as seen
inner join raw.loads as loads on seen.load_id = loads.load_id
