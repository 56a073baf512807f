-- One row per scenario in the current edition of the run's method and territory.
select
    published.year,
    published.scenario,
    published.run_id
from staging.publications as published
inner join results.runs as own using (method, territory)
where published.is_current and published.kind = 'projection' and own.run_id = :run_id
