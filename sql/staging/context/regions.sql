-- One row per region of the hierarchy in force: the latest loaded, else the default. The variable `territory` narrows
-- it to one area and the regions inside.
-- @grain region
with hierarchy as (
    select
        *,
        coalesce(getvariable('territory')::varchar, areas[1]) as territory
    from raw.regions
    where load_id = 0 or load_id in (select loads.load_id from staging.loads as loads)
    qualify load_id = max(load_id) over ()
)

select
    load_id,
    region,
    name,
    if(region = territory, null, parent) as parent,
    areas[list_position(areas, territory):] as areas,
    is_finest
from hierarchy
where list_contains(areas, territory)
