-- One row per loaded figure of the population on the first day of a month, whatever the as-of date: whole stocks, and
-- the coarser figures of ref.controls. Within a year, a stock's single ages are taken in groups of five.
-- @grain series, is_stock, date, area, sex, birthplace, first_age, last_age
-- @inline
with latest as (
    select
        coverage.date,
        coverage.region,
        max(coverage.load_id) as load_id
    from raw.coverage as coverage
    semi join staging.loads as loads on coverage.load_id = loads.load_id
    where coverage.kind = 'population'
    group by all
),

figures as (
    select
        stocks.* exclude (age, population),  -- noqa: RF02
        true as is_stock,
        if(macros.is_year_start(stocks.date), stocks.age, stocks.age // 5 * 5) as first_age,
        if(macros.is_year_start(stocks.date), stocks.age, least(stocks.age // 5 * 5 + 4, macros.open_age()))
            as last_age,
        stocks.population as value
    from raw.population as stocks
    semi join latest using (load_id, date, region)
    union all by name
    select
        *,
        false as is_stock
    from staging.controls
    where kind = 'population' and measure = 'count'
)

select
    concat_ws(
        ' ', figures.load_id, figures.shape, if(regions.is_finest, 'finest', len(regions.areas)::varchar),
        figures.birthplace is null
    ) as series,
    figures.load_id,
    figures.is_stock,
    figures.date,
    figures.region as area,
    if(regions.is_finest, 1000, len(regions.areas)) as depth,
    figures.sex,
    figures.birthplace,
    figures.first_age,
    figures.last_age,
    macros.exact_sum(figures.value) as population
from figures
inner join staging.regions as regions on figures.region = regions.region
where day(figures.date) = 1
group by all
