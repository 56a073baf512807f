-- One row per series, ends, sex, birth year and countries with records of moves in a fourth quarter's year.
-- @grain series, nationality, sex, origin, destination, birth_year, nationality_country, birth_country, other_country
-- @inline
select
    series.flow,
    counts.* exclude (registered),  -- noqa: RF02
    counts.registered::bigint as registered
from staging.counts as counts
inner join ref.series as series on counts.series = series.series
where counts.breakdown = 'countries'
