-- One row per estimated year, origin, destination, sex and birthplace: moves between the finest regions, from
-- 1 January to the end of that year's latest quarter.
-- It is the best figure for the year: unlike the months of fact_accounts, it has the records that came late.
-- @grain run_id, start_date, end_date, origin, destination, sex, birthplace
-- @column origin: The region left.
-- @column destination: The region arrived in.
select
    figures.* exclude (figures.birthplace),
    figures.birthplace
from results.internal_flows as figures
semi join workings.shared_runs as runs
    on figures.run_id = runs.run_id and figures.end_date = runs.end_date and runs.gives_year
