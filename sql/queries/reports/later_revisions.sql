-- One row per later publication of the same figures as a run's, in order.
select
    later.run_id,
    later.reason
from staging.publications as own
inner join staging.publications as later using (kind, method, scenario, year, territory)
where own.run_id = :run_id and later.vintage > own.vintage and (own.kind = 'projection' or later.period = own.period)
order by later.vintage
