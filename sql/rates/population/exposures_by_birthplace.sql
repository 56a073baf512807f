-- One row per year, area, birthplace, sex and age: as rates.exposures, where the stocks are loaded by birthplace.
-- @grain year, area, birthplace, sex, age
-- @private
{% from "rates/population/exposures.sql" import exposures -%}
with stocks as (
    select * from staging.stocks
    where birthplace != 'all'
),

lived as (
    {{ exposures("stocks", "area, birthplace, sex, age") }}
)

select * from lived
