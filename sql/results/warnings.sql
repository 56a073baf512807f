-- One row per warning that a run gave.
-- @grain run_id, check_name, message
select * from store.warnings
