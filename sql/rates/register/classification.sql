-- One row per type, route and nationality of the records received by the as-of date: how many there are, and the
-- series that counts them. Records that are not migration have no series.
-- @grain type, route, nationality
-- @column registered: People in those records.
select
    counts.type,
    counts.route,
    counts.nationality,
    rules.series,
    sum(counts.registered)::bigint as registered
from staging.counts as counts
left join staging.series_rules as rules
    on counts.type = rules.type and counts.route = rules.route and (counts.nationality = 'national') = rules.is_national
where counts.breakdown = 'months'
group by all
