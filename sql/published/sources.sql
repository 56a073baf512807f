-- One row per published month and component: where its figure came from, in its own quarter's release.
-- @grain month, component
-- @column source: The main one: counted, table (a yearly one), register, shared (from a larger area) or forecast.
-- @column is_adjusted: Whether it was changed to meet a known total of the population.
-- @column counted_share: The share of the events that are counted or in a table, by days and by areas.
-- @column events: The month's births, deaths or moves.
select
    releases.vintage,
    figures.*
from results.sources as figures
inner join staging.official_estimates as releases
    on figures.run_id = releases.run_id and figures.month >= releases.first_month
