-- One row per scenario of the current edition of each published projection.
-- @grain method, scenario, territory
select
    vintage,
    method,
    scenario,
    territory,
    run_id
from staging.publications
where is_current and kind = 'projection'
