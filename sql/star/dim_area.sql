-- One row per area of any level. Filter it by level or by area: its rows overlap.
-- @grain area
select
    regions.area,
    regions.area_name as area_name_es,
    coalesce(english.name_en, regions.area_name) as area_name_en,
    regions.level
from store.regions as regions
inner join workings.shared_runs as runs on regions.run_id = runs.run_id
left join staging.english_names as english on regions.area = english.area and regions.area_name = english.name
-- The same precedence as in workings.shared_regions.
qualify row_number() over (
    partition by regions.area
    order by runs.kind = 'estimate' desc, if(runs.kind = 'estimate', 0, regions.level) desc, runs.run_id desc
) = 1
