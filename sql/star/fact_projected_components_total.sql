-- One row per projection, year, sex, birth year and birthplace: its whole territory's stocks and flows. Choose one run.
-- @grain run_id, start_date, end_date, sex, birth_year, birthplace
-- @column births: The size at birth of the cohort born in the year, whose opening is 0.
select figures.* exclude (figures.internal_in, figures.internal_out)
from results.components_total as figures
semi join workings.shared_runs as runs on figures.run_id = runs.run_id and runs.kind = 'projection'
