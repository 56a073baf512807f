-- One row per estimated month and series of the register, as its own quarter's run gave it.
-- @grain run_id, month, series
select figures.*
from results.monthly_flows as figures
semi join workings.shared_runs as runs on figures.run_id = runs.run_id and figures.month >= runs.first_month
