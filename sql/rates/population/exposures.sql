-- One row per year, area, sex and age: the person-years lived. It is the 1 July stock where one is loaded, else the
-- mean of the two 1 January stocks.
-- @grain year, area, sex, age
-- @column basis: july or january: the stocks that it comes from.
{#
The exposures of a relation with date, the `keys` and population. A run spares itself the regions' years before the
variable `first_regional_year`, which only the territory's curve of life expectancy can reach.
-#}
{% macro exposures(stocks, keys) -%}
with dated as (
    select
        *,
        macros.is_year_start(date) as is_start,
        unnest(if(is_start, [year(date), year(date) - 1], [year(date)]))::integer as year
    from {{ stocks }}
    where
        (macros.is_year_start(date) or macros.is_year_start(date - interval 6 month))
        and (
            year(date) >= coalesce(getvariable('first_regional_year')::integer, 0)
            or area = getvariable('territory')::varchar
        )
),

years as (
    select
        year,
        {{ keys }},
        max(population) filter (where is_start and year(date) = year) as opening,
        max(population) filter (where not is_start) as middle,
        max(population) filter (where year(date) > year) as closing
    from dated
    group by all
)

select
    * exclude (opening, middle, closing),
    coalesce(middle, (opening + closing) / 2) as exposure,
    if(middle is null, 'january', 'july') as basis
from years
where coalesce(middle, opening + closing) is not null
{%- endmacro -%}

{{ exposures("staging.population", "area, sex, age") }}
