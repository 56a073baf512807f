-- One row per load in force: all of them, or those up to the variable `last_load`.
select
    load_id,
    kind,
    file_name
from raw.loads
where load_id <= coalesce(getvariable('last_load')::integer, load_id)
