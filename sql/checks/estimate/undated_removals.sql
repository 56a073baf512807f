-- One row per series with ex officio removals that cannot be dated back.
-- @check warning
select
    null::integer as year,
    format(
        '{} record(s) of series {} have no previous_date, so they count in the month of the removal, not of the move.',
        sum(undated), series
    ) as message
from staging.register_counts
group by series
having sum(undated) > 0
