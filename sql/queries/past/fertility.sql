-- One row per year: an area's total fertility rate.
select
    'tfr' as name,
    year,
    tfr as value
from rates.fertility_indicators
where area = :area
