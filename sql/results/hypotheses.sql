-- One row per projection and setting that gives a level or a path: what was assumed, and on whose word.
-- @column source: edition (the method's published hypothesis), data (the latest loaded), user or preset.
select * from store.hypotheses
