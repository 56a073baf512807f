-- One row if the run opens from another's stock: that one, and whether it is official now or ever was.
select
    runs.opening_run,
    coalesce(publications.is_current, false) as is_current,
    publications.vintage is not null as was_published
from store.runs as runs
left join staging.publications as publications on runs.opening_run = publications.run_id
where runs.run_id = :run_id and runs.opening_run is not null
