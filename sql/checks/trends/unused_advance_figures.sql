-- One row per kind of event whose latest monthly figures are not used, for want of the eleven months before them.
-- @check warning
select
    null::integer as year,
    format(
        'The monthly {} of {} are not used: the trend needs twelve months in a row. Load the months before it.',
        sources.kind, strftime(max(sources.period), '%Y-%m')
    ) as message
from staging.sources as sources
inner join rates.trend_windows as windows
    on windows.model = if(sources.kind = 'births', 'fertility', 'mortality') and sources.year > windows.last_year
left join workings.advance_periods as periods on sources.kind = periods.kind and sources.period = periods.last_month
cross join staging.settings as settings
where
    sources.span = 'month' and settings.advance_points > 0
    and not list_has_any(windows.excluded_years, [sources.year, year(sources.period - interval 11 month)])
group by sources.kind
having max(periods.last_month) is distinct from max(sources.period)
