-- One row per trend that a run cannot do without: its window beside what its settings ask for.
-- @grain model
-- @private
with wanted as (
    select
        models.*,
        context.year - models.lag_years as latest_year,
        list_max(list_filter(
            generate_series(latest_year - len(models.excluded_years), latest_year),  -- noqa: RF02
            lambda candidate: not list_contains(models.excluded_years, candidate)  -- noqa: RF02
        )) as wanted_last_year,
        latest_year - wanted_last_year as latest_excluded  -- noqa: RF02
    from workings.trend_models as models
    cross join staging.context as context
    where models.is_required
)

select
    windows.* exclude (first_t),  -- noqa: RF02
    wanted.setting,
    wanted.window_setting,
    wanted.wanted_last_year,
    windows.last_year - windows.first_year + 1 + wanted.latest_excluded < wanted.years as is_short,
    wanted.wanted_last_year - windows.last_year > greatest(settings.max_lag_years - wanted.lag_years, 0) as is_stale
from rates.trend_windows as windows
inner join wanted on windows.model = wanted.model
cross join staging.settings as settings
