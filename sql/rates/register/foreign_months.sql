-- One row per whole month of the register: foreign nationals' estimated arrivals and departures, and their rolling
-- sums.
-- @grain month
-- @private
with months as (
    select
        flows.month,
        macros.exact_sum(if(flows.flow = 'immigration', flows.estimate, 0)) as arrivals,
        macros.exact_sum(if(flows.flow = 'emigration', flows.estimate, 0)) as departures
    from rates.monthly_flows as flows
    inner join ref.series as series on flows.series = series.series and series.nationality != 'national'
    where last_day(flows.month) <= flows.as_of
    group by flows.month
    having count(flows.estimate) = count(*)
)

select
    months.month,
    months.arrivals,
    macros.exact_sum(if(earlier.month > months.month - to_months(12), earlier.departures, null)) as yearly_departures,
    macros.exact_sum(if(earlier.month > months.month - to_months(settings.arrival_months), earlier.arrivals, null))
        as recent_arrivals
from months
cross join staging.settings as settings
inner join months as earlier
    on earlier.month between months.month - to_months(greatest(settings.arrival_months, 12) - 1) and months.month
group by months.month, months.arrivals
having count(*) = greatest(max(settings.arrival_months), 12)
