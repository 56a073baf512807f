-- One row per probabilistic projection, year, quantity and probability, for its whole territory. Each quantity is
-- computed in every trajectory first: quantiles do not add.
-- @grain run_id, year, quantity, sex, age_group, probability
-- @column quantity: population (on 1 January), births, deaths, immigration, emigration, net_migration, or an indicator.
-- @column sex: M, F or all.
-- @column age_group: The first age of a five-year group of the population; empty for all ages.
-- @column value: The figure that this share of the trajectories are below.
select * replace (probability::double as probability)
from store.quantiles
