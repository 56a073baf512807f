-- One row per region of the hierarchy in force: the latest loaded, else the default.
select *
from raw.regions
where load_id <= coalesce(getvariable('last_load')::integer, load_id)
qualify load_id = max(load_id) over ()
