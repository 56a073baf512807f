-- One row per estimate by the pooled estimator, quantity and period: the whole territory's figure, with its prediction
-- interval. Intervals do not add. The population's allows for errors in migration alone.
-- @grain run_id, quantity, series, span, start_date, end_date, probability
-- @column quantity: immigration, emigration, internal, net_migration, or the population on end_date.
-- @column series: A series of ref.series; empty for the whole quantity.
-- @column span: month or year_so_far.
-- @column probability: The chance that the interval is meant to hold the outcome.
-- @column estimate: The run's figure.
select * replace (nullif(series, '') as series, probability::double as probability)
from store.intervals
