-- One row per listed year of a projection, in order: the territory's flows and its change.
select
    sum(births) as births,
    sum(deaths) as deaths,
    sum(immigration) as immigration,
    sum(emigration) as emigration,
    sum(closing - opening) as change
from results.components_total
where run_id = :run_id and list_contains(:years, year(start_date))
group by start_date
order by start_date
