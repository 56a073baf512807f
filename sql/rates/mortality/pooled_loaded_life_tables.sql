-- One row per area, sex and age: the mean qx and ax of the loaded life tables of the pattern's years, where the area
-- has all of those years.
-- @grain area, sex, age
-- @private
select
    yearly.area,
    yearly.sex,
    yearly.age,
    macros.exact_mean(yearly.qx) as qx,
    macros.exact_mean(yearly.ax) as ax,
    'loaded' as source
from workings.loaded_life_tables as yearly
inner join workings.pattern_years as years on yearly.year = years.year
group by yearly.area, yearly.sex, yearly.age
having count(*) = max(years.years)
