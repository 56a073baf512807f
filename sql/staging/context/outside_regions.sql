-- One row: the finest regions that lie outside the territory, where the variable `territory` narrows it.
-- @grain single
select coalesce(list(hierarchy.region order by hierarchy.region), []) as regions
from raw.regions as hierarchy
where
    hierarchy.is_finest
    and not list_contains(hierarchy.areas, getvariable('territory')::varchar)
    and hierarchy.load_id in (select inside.load_id from staging.regions as inside)
