-- One row per run, month of its year so far and series: what was registered, and what was estimated from it.
-- @grain run_id, month, series
select * from store.monthly_flows
