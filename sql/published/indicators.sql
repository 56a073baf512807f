-- One row per published quarter, area, sex and indicator: what that release estimated for its whole year.
-- @grain period, area, sex, indicator
-- @column sex: M, F or all. The fertility indicators are under all.
-- @column value: The indicator's value: years for ages and life expectancy, and otherwise per person.
select
    releases.vintage,
    releases.period,
    figures.*
from results.indicators as figures
inner join staging.official_estimates as releases on figures.run_id = releases.run_id
