-- One row per input whose latest year is older than the settings allow.
-- @check error
select distinct
    null::integer as year,
    format(
        'The {} end in {}, too early for {}. Load the later years, or raise vital_statistics.max_lag_years.',
        windows.input, windows.last_year, context.year
    ) as message
from workings.window_status as windows
cross join staging.context as context
where windows.is_stale
