-- One row per series of an estimate: its moves of the year so far, and the months that each method gave.
select
    series,
    sum(registered) as registered,
    sum(estimate) as estimate,
    coalesce(list(month order by month) filter (where method = 'expansion'), []) as expanded,
    coalesce(list(month order by month) filter (where method = 'trend'), []) as extrapolated
from results.monthly_flows
where run_id = :run_id
group by series, flow
order by flow != 'immigration', flow, series
