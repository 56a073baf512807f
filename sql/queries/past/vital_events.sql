-- One row per kind of event and year: an area's births or deaths.
select
    kind as name,
    year(period) as year,
    macros.exact_sum(events) as value
from staging.events
where area = :area and span = 'year'
group by all
