-- One row per projection, year, area of any level and indicator. Never add or average them: each area has its own row.
-- @grain run_id, year, area, indicator
-- @column value: The indicator for both sexes together.
{{ indicators_by_sex("runs.kind = 'projection'") }}
