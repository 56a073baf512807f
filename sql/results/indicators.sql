-- One row per run, year, area of any level, sex and indicator.
-- @grain run_id, year, area, sex, indicator
-- @column sex: M, F or all. The fertility indicators are under all.
-- @column value: The indicator's value: years for ages and life expectancy, and otherwise per person.
select * from store.indicators
