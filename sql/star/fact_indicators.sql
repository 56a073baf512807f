-- One row per estimated year, area of any level and indicator, from that year's latest quarter. Never add or average
-- them: each area has its own row.
-- @grain run_id, year, area, indicator
-- @column value: The indicator for both sexes together.
{{ indicators_by_sex("runs.gives_year") }}
