-- One row per year that is pooled into the mortality pattern, with their number.
select
    year,
    count(*) over () as years
from staging.trend_years
where model = 'mortality_pattern' and is_observed
