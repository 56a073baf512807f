-- One row per input whose latest year is older than the settings allow.
-- @check error estimate
select distinct
    null::integer as year,
    format(
        'The {} end in {}, too early for an estimate of {}. Load the later years, or raise {}.',
        windows.input, windows.last_year, context.year, 'vital_statistics.max_lag_years'
    ) as message
from rates.trend_windows as windows
cross join staging.context as context
cross join staging.settings as settings
where context.year - windows.last_year > settings.max_lag_years
