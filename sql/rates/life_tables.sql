-- One row per year, area, sex and age: the loaded life table, else the one computed from deaths and exposure.
-- @column source: loaded; computed; or borrowed, at an age whose own deaths and exposure give no usable rate.
-- @column mx: The table's death rate: dx over person_years.
with tables as (
    select * from staging.loaded_life_tables
    union all
    select computed.*
    from staging.computed_life_tables as computed
    anti join staging.loaded_life_tables as loaded on computed.year = loaded.year and computed.area = loaded.area
),

survivors as (
    select
        *,
        case
            when max(qx) over younger = 1 then 0
            else 100000 * exp(coalesce(macros.unfixed(sum(macros.fixed(ln(nullif(1 - qx, 0)))) over younger), 0))
        end as lx
    from tables
    window younger as (partition by year, area, sex order by age rows between unbounded preceding and 1 preceding)
),

stationary as (
    select
        *,
        lx * (1 - (1 - ax) * qx) as person_years
    from survivors
)

select
    year,
    area,
    sex,
    age,
    source,
    qx / nullif(1 - (1 - ax) * qx, 0) as mx,
    qx,
    ax,
    lx,
    lx * qx as dx,
    person_years,
    if(bool_and(ax is not null) over older, macros.unfixed(sum(macros.fixed(person_years)) over older), null)
    / nullif(lx, 0) as ex
from stationary
window older as (partition by year, area, sex order by age rows between current row and unbounded following)
