-- One row per year, area, birthplace, sex and age: the person-years lived. Birthplace `all` is the sum of the others.
-- A run spares itself the regions' years before the variable `first_regional_year`, which only the territory's curve
-- of life expectancy can reach.
-- @grain year, area, birthplace, sex, age
-- @private
with stocks as (
    select
        *,
        unnest(if(month(date) = 1, [year(date), year(date) - 1], [year(date)]))::integer as year
    from staging.stocks
    where
        day(date) = 1 and month(date) in (1, 7)
        and (
            year(date) >= coalesce(getvariable('first_regional_year')::integer, 0)
            or area = getvariable('territory')::varchar
        )
),

years as (
    select
        year,
        area,
        birthplace,
        sex,
        age,
        max(population) filter (where date = make_date(year, 1, 1)) as opening,
        max(population) filter (where month(date) = 7) as middle,
        max(population) filter (where year(date) > year) as closing
    from stocks
    group by all
)

select
    * exclude (opening, middle, closing),
    coalesce(middle, (opening + closing) / 2) as exposure,
    if(middle is null, 'january', 'july') as basis
from years
where coalesce(middle, opening + closing) is not null
