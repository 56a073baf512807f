-- One row per year, area, sex and age: the loaded life table, else the one computed from deaths and exposure.
-- @grain year, area, sex, age
-- @column source: loaded; computed; or borrowed, at an age whose own deaths and exposure give no usable rate.
-- @column mx: The table's death rate: dx over person_years.
{# The life tables of a relation with the `keys` of a table, then age, source, qx and ax. -#}
{% macro life_tables(probabilities, keys) -%}
with survivors as (
    select
        *,
        case
            when max(qx) over younger = 1 then 0
            else 100000 * exp(coalesce(macros.unfixed(sum(macros.fixed(ln(nullif(1 - qx, 0)))) over younger), 0))
        end as lx
    from {{ probabilities }}
    window younger as (partition by {{ keys }} order by age rows between unbounded preceding and 1 preceding)
),

stationary as (
    select
        *,
        lx * (1 - (1 - ax) * qx) as person_years
    from survivors
)

select
    {{ keys }},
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
window older as (partition by {{ keys }} order by age rows between current row and unbounded following)
{%- endmacro -%}

with loaded as (
    select * from workings.loaded_life_tables
),

chosen as (
    select * from loaded
    union all by name
    select computed.*
    from workings.computed_life_tables as computed
    anti join loaded using (year, area, sex, age)
),

tables as (
    {{ life_tables("chosen", "year, area, sex") }}
)

select * from tables
