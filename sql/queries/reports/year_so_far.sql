-- One row: an estimate's accounts from 1 January to one of its dates, or as it restates them to its quarter's start.
with cohorts as (
    select * from results.components
    union all by name
    select * from store.restated
)

select
    sum(opening) as opening,
    sum(births) as births,
    sum(deaths) as deaths,
    sum(immigration) as immigration,
    sum(emigration) as emigration,
    sum(closing) as closing
from cohorts
where run_id = :run_id and end_date = :end_date
