-- One row per sex and year: an area's life expectancy at birth.
select
    'e0 ' || sex as name,
    year,
    ex as value
from rates.life_tables
where area = :area and age = 0 and sex in ('M', 'F')
