-- One row per type, route and nationality of the records received by the as-of date: how many there are, and the
-- series that counts them. Records that are not migration have no series.
-- @column registered: People in those records.
select
    records.type,
    records.route::varchar as route,
    if(records.is_national, 'national', 'foreign') as nationality,
    rules.series,
    sum(records.weight)::bigint as registered
from staging.variations as records
left join staging.series_rules as rules
    on records.type = rules.type and records.route = rules.route and records.is_national = rules.is_national
group by all
