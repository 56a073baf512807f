-- One row per run, period, sex, age, birth year and birthplace: results.events for the whole territory, which has no
-- internal moves.
select * exclude (region)
from store.events
where region is null
