-- One row: the code of the whole territory.
select region as area
from staging.regions
where parent is null
