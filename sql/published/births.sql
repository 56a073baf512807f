-- One row per published date, finest region, child's sex, and mother's age and birth year: births since 1 January.
-- @grain end_date, region, sex, mother_age, mother_birth_year, mother_birthplace
-- @column sex: The child's sex: M or F.
select
    releases.vintage,
    figures.*
from results.births as figures
inner join staging.official_estimates as releases on figures.run_id = releases.run_id
