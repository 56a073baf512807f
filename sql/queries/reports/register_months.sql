-- One row per series and month of an estimate, with its prediction interval if it has one.
select
    months.*,
    intervals.lower,
    intervals.upper
from results.monthly_flows as months
left join results.intervals as intervals
    on
        months.run_id = intervals.run_id and months.series = intervals.series
        and months.month = intervals.start_date and intervals.span = 'month'
where months.run_id = :run_id
order by months.flow != 'immigration', months.flow, months.series, months.month
