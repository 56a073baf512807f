-- One row per row of staging.area_sources that is of a stock. The stocks read only these, so that their kept rows
-- outlast a load of another kind.
-- @grain period, area, region
select
    period,
    area,
    region,
    load_id
from staging.area_sources
where kind = 'population'
