-- One row per estimated year, finest region, sex and nationality: migration from and to abroad, from 1 January to the
-- end of that year's latest quarter.
-- It is the best figure for the year: unlike the months of fact_accounts, it has the records that came late.
-- @grain run_id, start_date, end_date, region, sex, nationality
select figures.*
from results.foreign_flows as figures
semi join workings.shared_runs as runs
    on figures.run_id = runs.run_id and figures.end_date = runs.end_date and runs.gives_year
