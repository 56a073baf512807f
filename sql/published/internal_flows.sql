-- One row per published date, origin, destination and sex with moves: the flows between regions since 1 January.
-- @grain end_date, origin, destination, sex, birthplace
select
    releases.vintage,
    figures.*
from results.internal_flows as figures
inner join staging.official_estimates as releases on figures.run_id = releases.run_id
