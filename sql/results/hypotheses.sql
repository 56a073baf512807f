-- One row per projection and setting that gives a level or a path: what was assumed, and on whose word.
-- @grain run_id, setting
-- @column source: edition (as published), assumed (by padron, for an edition), data, survey, user, scenario or preset.
select * from store.hypotheses
