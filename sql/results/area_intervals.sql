-- One row per estimate by the combined method, date and area of any level: its population, with a prediction interval
-- from the method's past errors in that area. Intervals do not add.
-- @grain run_id, date, area, probability
-- @column probability: The chance that the interval is meant to hold the outcome.
-- @column estimate: The run's figure.
select * replace (probability::double as probability)
from store.area_intervals
