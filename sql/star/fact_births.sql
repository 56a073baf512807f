-- One row per estimated year, finest region, child's sex, and mother's age, birth year and birthplace: the births from
-- 1 January to the end of that year's latest quarter.
-- It is the best figure for the year: unlike the months of fact_accounts, it has the records that came late.
-- @grain run_id, start_date, end_date, region, sex, mother_age, mother_birth_year, mother_birthplace
-- @column sex: The child's sex: M or F.
select
    figures.* exclude (figures.mother_birthplace),
    figures.mother_birthplace
from results.births as figures
semi join workings.shared_runs as runs
    on figures.run_id = runs.run_id and figures.end_date = runs.end_date and runs.gives_year
