-- One row per warning that a run gave.
select * from store.warnings
