-- One row per prediction interval of an estimate's year so far, each flow before its series, with what was registered.
select
    coalesce(
        '  ' || intervals.series,
        intervals.quantity || if(intervals.quantity = 'population', ', by migration alone', '')
    ) as label,
    intervals.estimate,
    intervals.lower,
    intervals.upper,
    intervals.probability,
    (
        select sum(months.registered) from results.monthly_flows as months
        where
            months.run_id = intervals.run_id and months.flow = intervals.quantity
            and months.series = coalesce(intervals.series, months.series)
    ) as registered
from results.intervals as intervals
where intervals.run_id = :run_id and intervals.span = 'year_so_far' and intervals.end_date = :end_date
order by intervals.quantity != 'immigration', intervals.quantity, intervals.series nulls first
