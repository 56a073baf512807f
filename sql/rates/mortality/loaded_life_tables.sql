-- One row per year, area, sex and age of the loaded life tables. Without a loaded ax, the open group lives as long as
-- in the computed table, else at the death rate of the age before it.
-- @grain year, area, sex, age
-- @private
with loaded as (
    select
        tables.year,
        tables.region as area,
        tables.sex,
        tables.age,
        tables.qx,
        tables.ax,
        tables.qx / (1 - tables.qx / 2) as mx
    from raw.life_table as tables
    inner join staging.sources as sources
        on tables.load_id = sources.load_id and tables.year = sources.year and tables.region = sources.region
)

select
    loaded.year,
    loaded.area,
    loaded.sex,
    loaded.age,
    loaded.qx,
    case
        when loaded.age < macros.open_age()
            then coalesce(loaded.ax, macros.default_ax(loaded.sex, loaded.age, loaded.mx))
        else coalesce(loaded.ax, computed.ax, 1 / nullif(lag(loaded.mx) over ages, 0))
    end as ax,
    'loaded' as source
from loaded
left join workings.computed_life_tables as computed using (year, area, sex, age)
window ages as (partition by loaded.year, loaded.area, loaded.sex order by loaded.age)
