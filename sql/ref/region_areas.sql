-- One row per region and area that holds it, itself included. To roll a fact view up, join on region and group by area.
-- @grain region, area
-- @column level: The area's depth: 0 is the whole territory. In Spain, 1 is a community and 2 a province.
select
    region,
    is_finest,
    unnest(areas) as area,
    generate_subscripts(areas, 1)::integer - 1 as level
from staging.regions
