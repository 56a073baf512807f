-- One row per series with a month that needs the trend and has no history to take it from.
-- @check error
select
    null::integer as year,
    format(
        'Series {} must be extrapolated for {}, which needs {} estimated months before its first extrapolated one, '
        || 'and {} for the full trend and season. Load earlier variations.',
        flows.series, strftime(min(flows.month), '%Y-%m'), settings.growth_base_months + 1,
        settings.growth_base_months + greatest(settings.trend_months, 12 * settings.season_years)
    ) as message
from workings.year_flows as flows
cross join staging.settings as settings
where flows.estimate is null
group by flows.series, settings.growth_base_months, settings.trend_months, settings.season_years
