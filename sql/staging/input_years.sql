-- One row per input of the trends and year before the current one for which it is loaded.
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

select distinct
    prefix || if(kind = 'births', 'births', 'deaths or life tables') as input,
    year
from levels
where prefix is not null
