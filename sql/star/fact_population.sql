-- One row per estimated date, finest region, sex, age, birth year and birthplace: the residents. Choose one date, and
-- where there are drafts, one run.
-- @grain run_id, date, region, sex, age, birth_year, birthplace
select
    figures.* exclude (figures.birthplace),
    figures.birthplace
from results.population as figures
semi join workings.shared_runs as runs on figures.run_id = runs.run_id and runs.kind = 'estimate'
