-- One row per projection, year, finest region, sex, birth year and birthplace: stocks and every flow. Choose one run.
-- @grain run_id, start_date, end_date, region, sex, birth_year, birthplace
-- @column births: The size at birth of the cohort born in the year, whose opening is 0.
-- @column internal_in: Arrivals from other finest regions, even those of the same larger area.
-- @column internal_out: Departures to other finest regions, even those of the same larger area.
select figures.*
from results.components as figures
semi join workings.shared_runs as runs on figures.run_id = runs.run_id and runs.kind = 'projection'
