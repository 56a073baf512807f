-- One row per year, area, sex and age: qx and ax from the observed rates. An age with nobody in it, or an open group
-- with no deaths, has no usable rate. It borrows the territory's, else the nearest positive one at a younger age.
-- @grain year, area, sex, age
-- @private
{# qx and ax from a relation with area, the other `keys` of a table, age and mx. -#}
{% macro computed_life_tables(death_rates, keys) -%}
with usable as (
    select
        area,
        {{ keys }},
        age,
        if(age = macros.open_age(), nullif(mx, 0), mx) as mx
    from {{ death_rates }}
),

national as (
    select usable.*
    from usable
    inner join staging.territory as territory on usable.area = territory.area
),

borrowed as (
    select
        usable.* exclude (mx),
        coalesce(usable.mx, national.mx) as mx,
        usable.mx is null as is_borrowed
    from usable
    left join national using ({{ keys }}, age)
),

-- Few tables have an age with no rate even then, so only those are sorted.
gaps as (
    select distinct
        area,
        {{ keys }}
    from borrowed
    where mx is null
),

filled as (
    select borrowed.* from borrowed
    anti join gaps using (area, {{ keys }})
    union all by name
    select
        borrowed.* exclude (mx),
        coalesce(
            borrowed.mx,
            last_value(nullif(borrowed.mx, 0) ignore nulls) over (partition by area, {{ keys }} order by borrowed.age),
            if(borrowed.age < macros.open_age(), 0, null)
        ) as mx
    from borrowed
    semi join gaps using (area, {{ keys }})
),

timed as (
    select
        *,
        -- Where deaths outnumber twice the exposure, everyone dies and lives 1 / mx, as in the open group.
        if(age = macros.open_age(), 1 / mx, least(macros.default_ax(sex, age, mx), 1 / nullif(mx, 0))) as ax
    from filled
)

select
    area,
    {{ keys }},
    age,
    if(age = macros.open_age(), 1, macros.death_probability(mx, ax)) as qx,
    ax,
    if(is_borrowed, 'borrowed', 'computed') as source
from timed
{%- endmacro -%}

{{ computed_life_tables("rates.mortality", "year, sex") }}
