-- One row per published date, finest region, sex and nationality: migration from and to abroad since 1 January.
-- @grain end_date, region, sex, nationality
select
    releases.vintage,
    figures.*
from results.foreign_flows as figures
inner join staging.official_estimates as releases on figures.run_id = releases.run_id
