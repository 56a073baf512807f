-- One row per year of a projection: the territory's flows.
select
    year(start_date) as year,
    sum(births) as births,
    sum(deaths) as deaths,
    sum(immigration) as immigration,
    sum(emigration) as emigration,
    sum(immigration - emigration) as "foreign"
from results.components_total
where run_id = :run_id
group by all
