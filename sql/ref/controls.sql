-- One row per loaded figure in force that the model cannot use as it is: a total with no ages or sexes, a margin of
-- migration, a published rate, or the non-residents. Figures of different loads or levels overlap: do not add them.
-- @grain load_id, kind, measure, date, year, month, region, origin, destination
-- @grain sex, birthplace, nationality, first_age, last_age
-- @column kind: The kind that it was loaded as.
-- @column date: The stock's date, for a population.
-- @column month: The month's number, where it is by month.
-- @column region: The region's code, or `abroad` for non-residents. Empty for migration.
-- @column sex: M or F, or empty for both.
-- @column birthplace: `native` or `foreign`, or empty for both.
-- @column nationality: `national` or `foreign`, or empty for both.
-- @column first_age: The first age of the group; for births, of the mother.
-- @column last_age: Its last age. 100 is 100 and over.
-- @column measure: `count` for people, `rate` for births per woman, or `e0` for life expectancy at birth.
-- @column value: The figure.
-- @column derivation: Empty for a figure of the file; otherwise how it was derived from them.
select * exclude (source_row, flow, area, is_between_areas, shape)
from staging.controls
