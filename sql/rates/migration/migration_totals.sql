-- One row per year, flow, area, nationality, birthplace and sex with moves in the yearly tables. For a larger area,
-- internal counts every move out of one of its regions.
-- @grain year, flow, area, nationality, birthplace, sex
-- @column flow: immigration, emigration, internal; or rest, for arrivals from the rest of the loaded territory.
-- @column nationality: national or foreign; all for moves between regions or by birthplace; empty where not loaded.
select
    * exclude (age, migrants),
    macros.exact_sum(migrants) as migrants
from staging.area_migration
group by all
