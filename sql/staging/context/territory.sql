-- One row: the code of the whole territory.
-- @grain single
select region as area
from staging.regions
where parent is null
