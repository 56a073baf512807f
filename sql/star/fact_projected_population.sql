-- One row per projection, 1 January, finest region, sex, age, birth year and birthplace. Choose one run and date.
-- @grain run_id, date, region, sex, age, birth_year, birthplace
select figures.*
from results.population as figures
semi join workings.shared_runs as runs on figures.run_id = runs.run_id and runs.kind = 'projection'
