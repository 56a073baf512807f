-- One row per year, area, sex and age: qx and ax from the observed rates. An age with nobody in it, or an open group
-- with no deaths, has no usable rate. It borrows the territory's, else the nearest positive one at a younger age.
-- @grain year, area, sex, age
-- @private
with usable as (
    select
        year,
        area,
        sex,
        age,
        if(age = 100, nullif(mx, 0), mx) as mx
    from private.death_rates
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
    left join national on usable.year = national.year and usable.sex = national.sex and usable.age = national.age
),

-- Few tables have an age with no rate even then, so only those are sorted.
gaps as (
    select distinct
        year,
        area,
        sex
    from borrowed
    where mx is null
),

filled as (
    select borrowed.* from borrowed
    anti join gaps using (year, area, sex)
    union all by name
    select
        borrowed.* exclude (mx),  -- noqa: RF02
        coalesce(
            borrowed.mx,
            last_value(nullif(borrowed.mx, 0) ignore nulls) over (partition by year, area, sex order by borrowed.age),
            if(borrowed.age < 100, 0, null)
        ) as mx
    from borrowed
    semi join gaps using (year, area, sex)
),

timed as (
    select
        *,
        -- Where deaths outnumber twice the exposure, everyone dies and lives 1 / mx, as in the open group.
        if(age = 100, 1 / mx, least(macros.default_ax(sex, age, mx), 1 / nullif(mx, 0))) as ax
    from filled
)

select
    year,
    area,
    sex,
    age,
    if(age = 100, 1, macros.death_probability(mx, ax)) as qx,
    ax,
    if(is_borrowed, 'borrowed', 'computed') as source
from timed
