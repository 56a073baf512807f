-- One row per year, area, sex and age: the person-years lived. It is the 1 July stock where one is loaded, else the
-- mean of the two 1 January stocks.
-- @column basis: july or january: the stocks that it comes from.
with stocks as (
    select
        unnest(if(month(date) = 1, [year(date), year(date) - 1], [year(date)]))::integer as year,
        date,
        area,
        sex,
        age,
        population
    from staging.population
    where day(date) = 1 and month(date) in (1, 7)
),

years as (
    select
        year,
        area,
        sex,
        age,
        max(population) filter (where date = make_date(year, 1, 1)) as opening,
        max(population) filter (where month(date) = 7) as middle,
        max(population) filter (where year(date) > year) as closing
    from stocks
    group by all
)

select
    year,
    area,
    sex,
    age,
    coalesce(middle, (opening + closing) / 2) as exposure,
    if(middle is null, 'january', 'july') as basis
from years
where coalesce(middle, opening + closing) is not null
