-- One row per year, area and mother's birthplace: as rates.fertility_indicators, where the births and the stocks are
-- loaded by birthplace.
-- @grain year, area, birthplace
-- @column birthplace: The mother's: native or foreign.
{% from "rates/fertility/fertility_indicators.sql" import fertility_indicators -%}
{{ fertility_indicators("rates.fertility_by_birthplace", "year, area, birthplace") }}
