-- One row per sex and age: the mean of the territory's latest life tables.
select
    tables.sex,
    tables.age,
    macros.exact_mean(tables.qx) as qx,
    macros.exact_mean(tables.ax) as ax
from rates.life_tables as tables
inner join staging.territory as territory on tables.area = territory.area
inner join staging.trend_years as years
    on years.model = 'mortality_pattern' and tables.year = years.year and years.is_observed
group by all
