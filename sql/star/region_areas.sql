-- One row per finest region and area that holds it, itself included: the bridge from dim_region to dim_area.
-- @grain region, area
select
    region,
    area
from workings.shared_regions
