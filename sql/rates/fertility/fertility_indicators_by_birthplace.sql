-- One row per year, area and mother's birthplace: as rates.fertility_indicators, where the births and the stocks are
-- loaded by birthplace.
-- @grain year, area, birthplace
-- @column birthplace: The mother's: native or foreign.
-- @inline
select * from private.fertility_timing
where birthplace != 'all'
