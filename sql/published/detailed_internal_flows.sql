-- One row per row of results.detailed_internal_flows in a published year. Always sum.
-- @grain none
-- @column age: Age at the move, in completed years; 100 is 100 and over.
select
    releases.vintage,
    figures.*
from results.detailed_internal_flows as figures
inner join staging.official_estimates as releases on figures.run_id = releases.run_id
