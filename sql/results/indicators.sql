-- One row per run, year, area of any level, sex and indicator.
-- @column sex: M, F or all. The fertility indicators are under all.
-- @column value: The indicator's value: children per woman for tfr, and years for the others.
select * from store.indicators
