-- One row per published month and series, as its own quarter's release gave it.
-- @grain month, series
select
    releases.vintage,
    figures.*
from results.monthly_flows as figures
inner join staging.official_estimates as releases
    on figures.run_id = releases.run_id and figures.month >= releases.first_month
