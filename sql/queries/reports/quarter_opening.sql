-- One row: the population on the first day of an estimate's quarter, as that run has it. A first quarter restates
-- nothing, and opens with the year.
select
    coalesce(
        (
            select sum(restated.closing) from store.restated as restated
            where restated.run_id = :run_id
        ),
        sum(own.opening)
    ) as population
from results.components_total as own
where own.run_id = :run_id and own.end_date = :end_date
