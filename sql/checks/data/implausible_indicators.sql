-- One row per year and indicator that is out of range in areas large enough for chance not to explain it.
-- @check warning
with sizes as (
    select
        year,
        area,
        sum(exposure) as population
    from rates.exposures
    group by all
),

indicators as (
    select
        fertility.year,
        fertility.area,
        'total fertility rate' as indicator,
        fertility.tfr as value,
        settings.tfr_range as bounds
    from rates.fertility_indicators as fertility
    cross join staging.settings as settings
    union all
    select
        tables.year,
        tables.area,
        'life expectancy of ' || if(tables.sex = 'M', 'men', 'women') as indicator,
        tables.ex as value,
        settings.e0_range as bounds
    from rates.life_tables as tables
    cross join staging.settings as settings
    where tables.age = 0
)

select
    indicators.year,
    format(
        'In {} the {} is outside {} to {} in {} area(s), such as {} ({:.2f}). Check the units of the files.',
        indicators.year, indicators.indicator, max(indicators.bounds[1]), max(indicators.bounds[2]), count(*),
        min(indicators.area), arg_min(indicators.value, indicators.area)
    ) as message
from indicators
inner join sizes on indicators.year = sizes.year and indicators.area = sizes.area
cross join staging.settings as settings
where
    sizes.population >= settings.min_population
    and indicators.value not between indicators.bounds[1] and indicators.bounds[2]
group by indicators.year, indicators.indicator
