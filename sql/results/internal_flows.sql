-- One row per run, period, origin, destination, sex and birthplace with moves: the flows between the finest regions.
-- @grain run_id, start_date, end_date, origin, destination, sex, birthplace
select * from store.internal_flows
