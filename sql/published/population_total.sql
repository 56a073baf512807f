-- One row per published date, sex, age and birth year: the whole territory's official population.
-- @grain date, sex, age, birth_year, birthplace
select
    releases.vintage,
    figures.*
from results.population_total as figures
inner join staging.official_estimates as releases on figures.run_id = releases.run_id
