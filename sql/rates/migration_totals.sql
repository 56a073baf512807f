-- One row per year, flow, area, nationality and sex with moves in the yearly tables. For a larger area, internal counts
-- every move out of one of its regions.
-- @column nationality: national or foreign; empty for internal, and where the table does not give it.
select
    year,
    flow,
    area,
    nationality,
    sex,
    macros.exact_sum(migrants) as migrants
from staging.area_migration
group by all
