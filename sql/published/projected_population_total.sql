-- One row per row of results.population_total in the current edition of each published projection.
-- Choose one method, scenario and territory.
-- @grain method, scenario, territory, date, sex, age, birth_year, birthplace
-- @column method: The preset that the projection started from, such as ine-2022.
{{ of_official_projections("population_total") }}
