-- One row per row of staging.sources that is of migration, with the areas that it goes into. The moves read only
-- these, so that their kept rows outlast a load of another kind.
-- @grain kind, year, region
select
    sources.kind,
    sources.year,
    sources.region,
    sources.load_id,
    list(areas.area order by areas.area) filter (where areas.area is not null) as areas
from staging.sources as sources
left join staging.area_sources as areas using (kind, year, region, load_id)
where sources.kind in ('immigration', 'emigration', 'internal')
group by all
