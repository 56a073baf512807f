-- One row per published quarter and row of results.intervals, as that release gave it.
-- @grain quantity, series, span, end_date, probability
-- @column quantity: immigration, emigration, internal, net_migration, or the population on end_date.
-- @column series: A series of ref.series; empty for the whole quantity.
-- @column span: month or year_so_far.
-- @column probability: The chance that the interval is meant to hold the outcome.
-- @column estimate: The run's figure.
select
    releases.vintage,
    figures.*
from results.intervals as figures
inner join staging.official_estimates as releases
    on figures.run_id = releases.run_id and figures.end_date > releases.first_month
