-- One row for the series whose estimate is mostly not yet registered, and rests on so few records that chance moves it.
-- @check warning
with series as (
    select
        series,
        sum(registered) as registered,
        sum(estimate) as estimate
    from workings.year_flows
    group by series
)

select
    null::integer as year,
    format(
        'The estimate of {} rests on fewer than {} records this year, and may be far out by chance.',
        string_agg(series.series, ', ' order by series.series), max(settings.min_records)
    ) as message
from series
cross join staging.settings as settings
where series.registered < settings.min_records and series.estimate > 2 * series.registered
having count(*) > 0
