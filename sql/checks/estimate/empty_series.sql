-- One row for the series with no records at all, and one per series that takes its shares from earlier months.
-- @check warning
select
    null::integer as year,
    format('There are no records of {}: estimated as zero.', string_agg(series.series, ', ' order by series.series))
        as message
from ref.series as series
anti join staging.share_windows as windows on series.series = windows.series
having count(*) > 0
union all
select
    null::integer as year,
    format(
        'Series {} has no records of this year yet, so its sex, age and region shares come from those since {}.',
        series, first_day
    ) as message
from staging.share_windows
where is_widened
