-- One row per month that a combined estimate bridged before its own year: the population on its first day, counted
-- back from the year's opening stock, by the time in years.
select
    year(month) + (month(month) - 1) / 12 as years,
    :opening - sum(sum(if(component in ('births', 'immigration'), events, -events))) over (order by month desc)
        as population
from results.sources
where run_id = :run_id and year(month) < :year and component != 'internal'
group by month
