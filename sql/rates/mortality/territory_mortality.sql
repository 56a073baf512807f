-- One row per year before the one in hand, sex and age: the territory's death rate, from its deaths and exposure, or
-- else from its loaded life table.
-- @grain year, sex, age
-- @private
with rates as (
    select
        year,
        area,
        sex,
        age,
        mx,
        deaths,
        exposure
    from rates.mortality
    union all by name
    select
        year,
        area,
        sex,
        age,
        qx / nullif(1 - (1 - ax) * qx, 0) as mx
    from workings.loaded_life_tables
    -- The pooled table counts as year 0. Among ten years or fewer it weighs in the search for shock years, so stored
    -- runs rest on it.
    union all by name
    select
        0 as year,
        area,
        sex,
        age,
        qx / nullif(1 - (1 - ax) * qx, 0) as mx
    from workings.pooled_loaded_life_tables
)

select rates.* exclude (area)  -- noqa: RF02
from rates
inner join staging.territory as territory on rates.area = territory.area
inner join staging.context as context on rates.year < context.year or not context.is_bounded
qualify row_number() over (partition by rates.year, rates.sex, rates.age order by rates.deaths is null) = 1
