-- One row per kind of event, year and area whose count is known. Once any finest region is loaded for a year, a
-- region with no rows had no events.
-- @grain kind, year, area
with sources as (
    select distinct
        sources.kind,
        sources.year,
        sources.region,
        regions.is_finest
    from staging.sources as sources
    inner join ref.regions as regions on sources.region = regions.region
    where sources.span = 'year' and sources.kind != 'life_table'
),

regional_years as (
    select distinct
        kind,
        year
    from sources
    where is_finest
)

select
    kind,
    year,
    region as area
from sources
union
select
    years.kind,
    years.year,
    regions.region as area
from regional_years as years
cross join ref.regions as regions
