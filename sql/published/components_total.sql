-- One row per published date, sex and birth year: published.components for the whole territory.
-- @grain end_date, sex, birth_year, birthplace
-- @column births: The size at birth of the cohort born in the period, whose opening is 0.
select
    releases.vintage,
    figures.*
from results.components_total as figures
inner join staging.official_estimates as releases on figures.run_id = releases.run_id
