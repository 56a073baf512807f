-- One row per row of results.population in the current edition of each published projection.
-- Choose one method, scenario and territory.
-- @column method: The preset that the projection started from, such as ine-2022.
select
    releases.vintage,
    releases.method,
    releases.scenario,
    releases.territory,
    figures.*
from results.population as figures
inner join staging.official_projections as releases on figures.run_id = releases.run_id
