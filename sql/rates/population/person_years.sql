-- One row per row of workings.exposures_by_birthplace, and of rates.exposures as birthplace `all`.
-- @grain year, area, birthplace, sex, age
-- @inline
-- @private
select * from workings.exposures_by_birthplace
union all by name
select
    *,
    'all' as birthplace
from rates.exposures
