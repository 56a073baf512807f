-- One row if a combined estimate's months reach back to a date: the population's change since then.
select sum(if(component in ('births', 'immigration'), events, -events)) as change
from results.sources
where run_id = :run_id and month >= :since and component != 'internal'
having min(month) = :since
