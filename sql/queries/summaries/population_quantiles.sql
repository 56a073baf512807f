-- One row per probability and year of a probabilistic projection: that quantile of its whole population.
select
    probability::varchar as probability,
    year,
    value
from results.quantiles
where run_id = :run_id and quantity = 'population' and sex = 'all' and age_group is null
