-- One row per year, area, sex and age of every life table, loaded or computed. A loaded one hides the computed. Year 0
-- is the pooled table.
-- @grain year, area, sex, age, is_hidden
-- @private
with loaded as (
    select * from private.loaded_life_tables
),

tables as (
    select
        *,
        false as is_hidden
    from loaded
    union all
    select
        computed.*,
        loaded.year is not null as is_hidden
    from private.computed_life_tables as computed
    left join loaded using (year, area, sex, age)
),

survivors as (
    select
        *,
        case
            when max(qx) over younger = 1 then 0
            else 100000 * exp(coalesce(macros.unfixed(sum(macros.fixed(ln(nullif(1 - qx, 0)))) over younger), 0))
        end as lx
    from tables
    window younger as (
        partition by year, area, sex, is_hidden order by age rows between unbounded preceding and 1 preceding
    )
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
    is_hidden,
    qx / nullif(1 - (1 - ax) * qx, 0) as mx,
    qx,
    ax,
    lx,
    lx * qx as dx,
    person_years,
    if(bool_and(ax is not null) over older, macros.unfixed(sum(macros.fixed(person_years)) over older), null)
    / nullif(lx, 0) as ex
from stationary
window older as (partition by year, area, sex, is_hidden order by age rows between current row and unbounded following)
