-- One row per projection, 1 January, sex, age, birth year and birthplace: its whole territory, whose horizon may be
-- longer than the regions'. Choose one run and date.
-- @grain run_id, date, sex, age, birth_year, birthplace
select figures.*
from results.population_total as figures
semi join workings.shared_runs as runs on figures.run_id = runs.run_id and runs.kind = 'projection'
