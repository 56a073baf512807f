-- One row per flow across the territory's border, year of its window, area, nationality, birthplace, sex and age. Where
-- a table does not give nationality, its moves stand for both, so that each has a pattern.
-- Where only some tables of an area give it, a cell then has two rows.
-- @grain none
-- @private
select
    moves.* exclude (nationality),
    unnest(if(moves.nationality is null, ['national', 'foreign'], [moves.nationality])) as nationality
from staging.area_migration as moves
semi join workings.migration_years using (flow, year)
where moves.flow != 'internal' and moves.migrants > 0
