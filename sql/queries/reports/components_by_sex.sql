-- One row for both sexes, then for men and for women: the territory's accounts of a run's period.
select
    sum(opening) as opening,
    sum(births) as births,
    sum(deaths) as deaths,
    sum(births - deaths) as "natural",
    sum(immigration) as immigration,
    sum(emigration) as emigration,
    sum(immigration - emigration) as "foreign",
    sum(closing - opening) as change,
    sum(closing) as closing
from results.components_total
where run_id = :run_id and end_date = :end_date
group by rollup (sex)
order by sex desc nulls first
