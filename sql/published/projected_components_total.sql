-- One row per row of results.components_total in the current edition of each published projection.
-- Choose one method, scenario and territory.
-- @grain method, scenario, territory, start_date, end_date, sex, birth_year, birthplace
-- @column method: The preset that the projection started from, such as ine-2022.
-- @column births: The size at birth of the cohort born in the period, whose opening is 0.
{{ of_official_projections("components_total") }}
