-- One row per publication, in force or not. The figures of any of them are in the results views, under its run_id.
-- @grain vintage
-- @column kind: estimate or projection.
-- @column method: The preset that the run started from, such as ine-2012.
-- @column reason: Why it revised an earlier publication; empty if it did not.
select * exclude (year)
from staging.publications
