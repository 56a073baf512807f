-- One row if loaded counts stand for the records: the latest of this as-of date, these settings and the quarter in
-- hand. Where there are no records, another quarter's still give the months.
-- @grain single
with loads as (
    select * from staging.register_loads
    where is_in_force
)

select
    counts.load_id,
    max(counts.period) as period,
    bool_or(counts.breakdown = 'countries') as has_countries
from raw.counts as counts
inner join staging.register_context as context using (as_of, settings_hash)
semi join loads on counts.load_id = loads.load_id
where counts.period = context.period or 'variations' not in (select others.kind from loads as others)
group by counts.load_id
order by bool_or(counts.period = context.period) desc, counts.load_id desc
limit 1
