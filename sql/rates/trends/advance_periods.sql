-- One row per kind of event and run of twelve loaded months that ends after the trend's last whole year, for the
-- whole territory. Twelve months to December of a year count as that year, so the others fall at fractions. An
-- estimate leaves out the runs that reach into an excluded year.
-- @grain kind, last_month
-- @private
with months as (
    select distinct
        sources.kind,
        sources.period as month
    from staging.area_sources as sources
    inner join staging.territory as territory on sources.area = territory.area
    inner join staging.context as context on sources.year <= context.year and last_day(sources.period) <= context.as_of
    where sources.span = 'month'
),

runs as (
    select
        kind,
        month as last_month,
        count(*) over (
            partition by kind order by macros.month_number(month) range between 11 preceding and current row
        ) as months
    from months
)

select
    runs.kind,
    runs.last_month,
    year(runs.last_month) - windows.first_year + windows.first_t - 1 + month(runs.last_month) / 12 as t
from runs
inner join rates.trend_windows as windows
    on windows.model = if(runs.kind = 'births', 'fertility', 'mortality') and year(runs.last_month) > windows.last_year
cross join staging.settings as settings
cross join staging.context as context
where
    runs.months = 12
    and not (context.is_estimate and list_has_any(
        windows.excluded_years, [year(runs.last_month), year(runs.last_month - interval 11 month)]
    ))
qualify row_number() over (partition by runs.kind order by runs.last_month desc) <= settings.advance_points
