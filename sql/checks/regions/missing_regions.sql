-- One row per date whose stock is loaded for some of the finest regions but not all.
-- @check error
with finest as (
    select region from ref.regions
    where is_finest
),

loaded as (
    select
        coverage.date,
        coverage.region
    from staging.coverage as coverage
    inner join finest on coverage.region = finest.region
    where coverage.kind = 'population'
),

dates as (
    select distinct date from loaded
)

select
    year(dates.date) as year,
    format(
        'The population on {} lacks region {}. Load it for that date.',
        dates.date, macros.listed(finest.region)
    ) as message
from dates
cross join finest
anti join loaded on dates.date = loaded.date and finest.region = loaded.region
group by dates.date
