-- One row per finest region of the star schema's runs and area that holds it. Where the hierarchy changed, it is that
-- of the latest estimate. A projection may be of a part of the territory, so among those the widest comes first.
-- @grain region, area
-- @private
with chains as (
    select
        regions.*,
        (runs.kind = 'estimate')::integer as is_estimate,
        if(runs.kind = 'estimate', 0, count(*) over (partition by regions.run_id, regions.region)) as depth
    from store.regions as regions
    inner join workings.shared_runs as runs on regions.run_id = runs.run_id
)

select
    chains.*,
    coalesce(english.name_en, chains.area_name) as name_en
from chains
left join staging.english_names as english on chains.area = english.area and chains.area_name = english.name
qualify
    rank() over (partition by chains.region order by chains.is_estimate desc, chains.depth desc, chains.run_id desc) = 1
