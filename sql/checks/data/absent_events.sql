-- One row per period with births or deaths in which a region has no rows, though its size says that it should. An
-- absent row counts as zero, so a file that left the region out would otherwise pass unseen.
-- @check error
with finest as (
    select region from ref.regions
    where is_finest
),

totals as (
    select
        events.kind,
        events.span,
        events.period,
        macros.exact_sum(events.events) as events
    from staging.events as events
    inner join finest on events.area = finest.region
    group by all
),

sizes as (
    select
        stocks.date,
        stocks.area as region,
        macros.exact_sum(stocks.population) as population
    from staging.population as stocks
    inner join finest on stocks.area = finest.region
    group by all
),

loaded as (
    select distinct
        kind,
        span,
        period,
        region
    from staging.sources
),

regions as (
    select
        totals.*,
        sizes.region,
        sizes.population,
        loaded.region is not null as is_loaded
    from totals
    inner join sizes on sizes.date = date_trunc('year', totals.period)
    left join loaded using (kind, span, period, region)
),

expected as (
    select
        *,
        events * population / nullif(sum(if(is_loaded, population, 0)) over (partition by kind, span, period), 0)
            as expected
    from regions
)

select
    year(expected.period) as year,
    format(
        'The {} of {} have no rows for region {}, where about {:.0f} are expected. Load them, or a row with 0.',
        expected.kind, left(expected.period::varchar, if(expected.span = 'year', 4, 7)),
        macros.listed(expected.region), sum(expected.expected)
    ) as message
from expected
cross join staging.settings as settings
where not expected.is_loaded and expected.expected > settings.max_expected_absent
group by expected.kind, expected.span, expected.period
