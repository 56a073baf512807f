-- One row per row of rates.fertility_indicators_by_birthplace, and of rates.fertility_indicators as birthplace `all`.
-- @grain year, area, birthplace
-- @inline
-- @private
select * from rates.fertility_indicators_by_birthplace
union all by name
select
    *,
    'all' as birthplace
from rates.fertility_indicators
