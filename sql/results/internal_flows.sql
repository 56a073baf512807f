-- One row per run, period, origin, destination, sex and birthplace with moves: the flows between the finest regions.
select * from store.internal_flows
