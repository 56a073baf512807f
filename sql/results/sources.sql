-- One row per estimate by the combined method, month and component: where the territory's figure comes from. The months
-- start at the run's stock, so those of earlier years are the ones that it bridged.
-- @grain run_id, month, component
-- @column source: The main one: counted, table (a yearly one), register, shared (from a larger area) or forecast.
-- @column is_adjusted: Whether it was changed to meet a known total of the population.
-- @column counted_share: The share of the events that are counted or in a table, by days and by areas.
-- @column events: The month's births, deaths or moves.
select * from store.sources
