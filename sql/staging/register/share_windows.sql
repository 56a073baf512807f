-- One row per series with records: the first of the months whose records share its estimate out.
-- @grain series
select
    counts.series,
    counts.month as first_day,
    macros.month_number(counts.month) < context.first_number as is_widened
from staging.counts as counts
cross join staging.register_context as context
where counts.breakdown = 'windows'
