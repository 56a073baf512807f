-- One row per input whose latest year is not last year.
-- @check warning estimate
select distinct
    null::integer as year,
    format(
        'The {} of {} are not loaded for the whole year, so their trend is fitted up to {}.',
        windows.input, context.year - 1, windows.last_year
    ) as message
from rates.trend_windows as windows
cross join staging.context as context
where windows.last_year < context.year - 1
