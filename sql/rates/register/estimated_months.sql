-- One row per series and month: its moves by the run's estimator, which is the official rule unless another supplies
-- its own. A month that such an estimator leaves out is complete as registered.
-- @grain series, month
-- @private
with estimator as (
    select max(method) as method
    from workings.supplied_months
)

select
    official.series,
    official.month,
    official.registered,
    official.earlier_month,
    official.earlier_registered,
    coalesce(estimator.method, official.method) as method,
    if(estimator.method is null, official.estimate, coalesce(supplied.estimate, official.registered)) as estimate,
    if(
        estimator.method is null,
        official.coefficient,
        coalesce(supplied.estimate, official.registered) / nullif(official.registered, 0)
    ) as coefficient,
    if(estimator.method is null, official.earlier_estimate, null) as earlier_estimate,
    if(estimator.method is null, official.growth, null) as growth,
    estimator.method is null and official.is_short_history as is_short_history
from rates.expansion_coefficients as official
cross join estimator
left join workings.supplied_months as supplied
    on official.series = supplied.series and macros.month_number(official.month) = supplied.month_number
