-- One row per row of rates.fertility_by_birthplace, and of rates.fertility as birthplace `all`.
-- @grain year, area, birthplace, age
-- @inline
-- @private
select * from rates.fertility_by_birthplace
union all by name
select
    *,
    'all' as birthplace
from rates.fertility
