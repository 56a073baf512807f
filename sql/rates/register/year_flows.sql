-- One row per series and month from January to the end of the quarter.
-- @grain series, month
-- @private
select flows.*
from rates.monthly_flows as flows
inner join staging.context as context on flows.month between context.first_month and context.last_month
