-- One row per year that is pooled into the mortality pattern, with their number.
-- @grain year
-- @private
select
    year,
    count(*) over () as years
from workings.trend_years
where model = 'mortality_pattern' and is_observed
