-- One row per load and period in which it gives way to an earlier load that is in force. It then counts as if it had
-- been loaded just before that one: `precedence` stands for its number, and keeps the order of several such loads.
-- @grain load_id, date, year, flow
select
    preferred.load_id,
    preferred.date,
    preferred.year,
    preferred.flow,
    min(preferred.preferred_load_id) - 1 / preferred.load_id as precedence
from raw.preferred_loads as preferred
semi join staging.loads as loads on preferred.preferred_load_id = loads.load_id
group by preferred.load_id, preferred.date, preferred.year, preferred.flow
