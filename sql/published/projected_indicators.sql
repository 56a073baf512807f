-- One row per row of results.indicators in the current edition of each published projection.
-- Choose one method, scenario and territory.
-- @grain method, scenario, territory, year, area, sex, indicator
-- @column method: The preset that the projection started from, such as ine-2022.
-- @column sex: M, F or all. The fertility indicators are under all.
-- @column value: The indicator's value: years for ages and life expectancy, and otherwise per person.
{{ of_official_projections("indicators") }}
