-- One row per area, sex and age: the life table of the latest years together (the setting
-- mortality.pattern_window_years). It is the mean of the loaded tables where each year has one, else it comes from the
-- pooled deaths and exposure.
-- @grain area, sex, age
-- @column source: loaded; computed; or borrowed, at an age whose own deaths and exposure give no usable rate.
-- @column mx: The table's death rate: dx over person_years.
{% from "rates/mortality/life_tables.sql" import life_tables -%}
with loaded as (
    select * from workings.pooled_loaded_life_tables
),

chosen as (
    select * from loaded
    union all by name
    select computed.*
    from workings.pooled_computed_life_tables as computed
    anti join loaded using (area, sex, age)
),

tables as (
    {{ life_tables("chosen", "area, sex") }}
)

select * from tables
