-- One row per estimated year, finest region, sex, age, birth year and birthplace: deaths and moves by the age at the
-- event, from 1 January to the end of that year's latest quarter.
-- It is the best figure for the year: unlike the months of fact_accounts, it has the records that came late.
-- @grain run_id, start_date, end_date, region, sex, age, birth_year, birthplace
-- @column internal_in: Arrivals from other finest regions, even those of the same larger area.
-- @column internal_out: Departures to other finest regions, even those of the same larger area.
select
    figures.* exclude (figures.birthplace),
    figures.birthplace
from results.events as figures
semi join workings.shared_runs as runs
    on figures.run_id = runs.run_id and figures.end_date = runs.end_date and runs.gives_year
