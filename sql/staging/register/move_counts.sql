-- One row per series, nationality, sex, origin, destination and age with records in the series' share window.
-- @grain series, nationality, sex, origin, destination, age
-- @inline
select
    counts.series,
    series.flow,
    counts.nationality,
    counts.sex,
    counts.origin,
    counts.destination,
    counts.age,
    counts.registered::bigint as registered
from staging.counts as counts
inner join ref.series as series on counts.series = series.series
where counts.breakdown = 'ages'
