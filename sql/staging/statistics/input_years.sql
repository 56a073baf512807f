-- One row per input of the trends and year before the one in hand for which it is loaded, and whether it can do without
-- that year's population.
-- @grain input, year
with loaded as (
    select
        kind,
        year,
        area
    from staging.observed_years
    union all
    select
        kind,
        year,
        region as area
    from staging.sources
    where kind = 'life_table'
),

levels as (
    select
        loaded.kind,
        loaded.year,
        unnest([if(regions.parent is null, '', null), if(regions.is_finest, 'regional ', null)]) as prefix
    from loaded
    inner join ref.regions as regions on loaded.area = regions.region
    inner join staging.context as context on loaded.year < context.year
)

select
    prefix || case kind
        when 'births' then 'births'
        when 'immigration' then 'arrivals from abroad'
        when 'emigration' then 'departures abroad'
        when 'internal' then 'moves between regions'
        else 'deaths or life tables'
    end as input,
    year,
    bool_or(kind in ('life_table', 'immigration')) as is_self_contained
from levels
where prefix is not null
group by all
