-- One row per finest region, with the area just above it: in Spain, a province and its community.
-- @grain region
select
    own.region,
    own.area_name as region_name_es,
    own.name_en as region_name_en,
    parents.area as parent,
    parents.area_name as parent_name_es,
    parents.name_en as parent_name_en
from workings.shared_regions as own
left join workings.shared_regions as parents on own.region = parents.region and parents.level = own.level - 1
where own.area = own.region
