-- One row per region of the territory, at every level: the latest loaded hierarchy, else Spain's.
-- @grain region
select
    region,
    name,
    parent,
    len(areas)::integer - 1 as level,
    is_finest
from staging.regions
