-- One row per published date, finest region, sex, age and birth year: deaths and moves since 1 January.
-- @grain end_date, region, sex, age, birth_year, birthplace
select
    releases.vintage,
    figures.*
from results.events as figures
inner join staging.official_estimates as releases on figures.run_id = releases.run_id
