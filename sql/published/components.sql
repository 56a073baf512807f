-- One row per published date, finest region, sex and birth year: the accounts from 1 January, as that release gave
-- them. For one series across releases, see published.accounts.
-- @grain end_date, region, sex, birth_year, birthplace
-- @column births: The size at birth of the cohort born in the period, whose opening is 0.
select
    releases.vintage,
    figures.*
from results.components as figures
inner join staging.official_estimates as releases on figures.run_id = releases.run_id
