-- One row for both sexes, then for men and for women: an estimate's flows from 1 January to a date.
select
    sum(births) as births,
    sum(deaths) as deaths,
    sum(births - deaths) as natural_change,
    sum(immigration) as immigration,
    sum(emigration) as emigration,
    sum(immigration - emigration) as net_migration,
    sum(internal_out) as internal
from results.components
where run_id = :run_id and end_date = :end_date
group by rollup (sex)
order by sex desc nulls first
