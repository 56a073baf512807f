-- One row per run whose figures are official now: each published quarter's, and each projection's current edition.
-- @grain run_id
-- @column kind: estimate or projection.
-- @column method: The preset that the run started from, such as ine-2012.
select runs.*
from results.runs as runs
semi join staging.publications as publications on runs.run_id = publications.run_id and publications.is_current
