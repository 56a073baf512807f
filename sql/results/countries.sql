-- One row per run with detailed flows and country.
-- @grain run_id, country
-- @column name: The country's name, in Spanish.
select * from store.countries
