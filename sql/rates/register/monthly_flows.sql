-- One row per series and month of the register: the moves estimated at the as-of date (INE 2012, chapter 5).
-- This is always the official rule; results.monthly_flows has a run's own estimator.
-- @grain series, month
-- @column estimate: Moves estimated for the month; empty where a trend is needed and there is too little history.
select
    context.as_of,
    estimated.month,
    estimated.series,
    series.flow,
    estimated.registered,
    estimated.coefficient,
    estimated.growth,
    estimated.method,
    estimated.estimate
from workings.estimated_months as estimated
inner join ref.series as series on estimated.series = series.series
cross join staging.context as context
