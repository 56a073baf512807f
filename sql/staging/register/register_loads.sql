-- One row per load of records or of their counts, withdrawn or not. The register's views read this and not
-- staging.loads, so that their kept rows outlast a load of statistics.
-- @grain load_id
select
    loads.load_id,
    loads.kind,
    in_force.load_id is not null as is_in_force
from raw.loads as loads
left join staging.loads as in_force on loads.load_id = in_force.load_id
where loads.kind in ('variations', 'counts')
