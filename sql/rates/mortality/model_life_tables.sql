-- One row per family, sex, level and age of the model life tables: the death rate, from the latest load of that family
-- and sex. It is empty where a table without mx has nobody left.
-- @grain family, sex, level, age
-- @private
with latest as (
    select tables.*
    from raw.model_life_table as tables
    inner join staging.loads as loads on tables.load_id = loads.load_id
    qualify tables.load_id = max(tables.load_id) over (partition by tables.family, tables.sex)
)

select
    family,
    sex,
    level,
    age,
    coalesce(
        mx, (lx - coalesce(lead(lx) over (partition by family, sex, level order by age), 0)) / nullif(person_years, 0)
    ) as mx
from latest
