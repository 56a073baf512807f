-- One row per year, area, mother's birthplace and age: the observed fertility rate, where the births and the stocks are
-- loaded by birthplace.
-- @grain year, area, birthplace, age
-- @column age: The mother's age in completed years. Births outside the fertile ages count at the first or the last.
-- @column birthplace: The mother's: native or foreign.
-- @inline
select * from private.observed_fertility
where birthplace != 'all'
