-- One row per published date, finest region, sex, age and birth year: the official population.
-- @grain date, region, sex, age, birth_year, birthplace
select
    releases.vintage,
    figures.*
from results.population as figures
inner join staging.official_estimates as releases on figures.run_id = releases.run_id
