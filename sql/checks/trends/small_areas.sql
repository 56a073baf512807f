-- One row if some regions are too small for schedules of their own, and the run has use for regional ones.
-- @check warning
select
    null::integer as year,
    format(
        '{:,} region(s) have fewer than {:,} people (small_areas.min_population), and take the age schedules of a '
        || 'larger area. See rates.lenders.',
        count(*), max(settings.min_own_population)::bigint
    ) as message
from rates.lenders as lenders
cross join staging.settings as settings
where
    lenders.lender != lenders.region
    and exists (
        select 1 from rates.trend_windows as windows
        where starts_with(windows.input, 'regional')
    )
having count(*) > 0
