-- One row per series and month: what its records are multiplied by, and the two numbers that this comes from
-- (INE 2012, chapter 5).
select
    context.as_of,
    nowcast.series,
    nowcast.month,
    (macros.month_number(context.as_of) - macros.month_number(nowcast.month))::integer as delay_months,
    (nowcast.month - to_years(nowcast.lookback_years))::date as earlier_month,
    nowcast.earlier_estimate,
    nowcast.earlier_registered,
    nowcast.coefficient,
    nowcast.method
from private.estimated_months as nowcast
cross join staging.context as context
