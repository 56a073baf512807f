-- One row per series of births or deaths that is counted for all of the loaded territory and not by regions: the share
-- of them that are residents'. Such a total usually includes visitors, and the regions' yearly tables do not. The
-- share is the setting's, else the tables' events over the counted ones in the latest years that have both, else that
-- of the loaded non-residents. One above 1, or below 1 less counted.max_non_resident_share, has another cause.
-- @grain series
-- @column series: The counted series, named by its component, period and detail.
-- @column share: What the counts are multiplied by.
-- @column basis: setting, tables or controls; none where the share is not known, and is taken as 1.
with national as (
    select blocks.*
    from staging.counted_blocks as blocks
    inner join staging.territory as territory on blocks.area = territory.area
    cross join staging.outside_regions as outside
    where blocks.component in ('births', 'deaths') and len(outside.regions) = 0
),

tabled as (
    select
        year,
        unnest(['births', 'deaths']) as component,
        unnest([macros.exact_sum(births), macros.exact_sum(deaths)]) as events
    from rates.yearly_totals
    group by year
),

years as (
    select
        national.series,
        year(national.month) as year,
        max(tabled.events) as tabled,
        macros.exact_sum(national.events) as counted
    from national
    inner join tabled on national.component = tabled.component and year(national.month) = tabled.year
    cross join staging.settings as settings
    where not national.is_partial and national.covered = 1 and tabled.events > 0
    group by national.series, year(national.month), settings.resident_years
    having sum(national.months) = 12
    qualify
        row_number() over (partition by national.series order by year(national.month) desc) <= settings.resident_years
),

visitors as (
    select
        controls.kind as component,
        controls.year,
        macros.exact_sum(controls.value) / max(tabled.events) as ratio
    from staging.controls as controls
    inner join tabled on controls.kind = tabled.component and controls.year = tabled.year
    where controls.region = 'abroad' and controls.month is null and tabled.events > 0
    group by controls.kind, controls.year, controls.shape
    qualify row_number() over (partition by controls.kind order by controls.year desc, controls.shape asc) = 1
),

observed as (
    select
        series,
        macros.exact_sum(tabled) / nullif(macros.exact_sum(counted), 0) as share
    from years
    group by series
),

candidates as (
    select distinct
        national.series,
        national.component,
        1 - if(national.component = 'births', settings.non_resident_births, settings.non_resident_deaths) as stated,
        if(observed.share >= 1 - settings.max_non_resident_share, least(observed.share, 1), null) as by_tables,
        1 / (1 + visitors.ratio) as by_controls
    from national
    cross join staging.settings as settings
    left join observed on national.series = observed.series
    left join visitors on national.component = visitors.component
)

select
    series,
    component,
    coalesce(stated, by_tables, by_controls, 1) as share,
    case
        when stated is not null then 'setting'
        when by_tables is not null then 'tables'
        when by_controls is not null then 'controls'
        else 'none'
    end as basis
from candidates
