-- One row per published date and area: the prediction interval of its population, where the release gave one.
-- @grain date, area, probability
-- @column probability: The chance that the interval is meant to hold the outcome.
-- @column estimate: The run's figure.
select
    releases.vintage,
    figures.*
from results.area_intervals as figures
inner join staging.official_estimates as releases on figures.run_id = releases.run_id
