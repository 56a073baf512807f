-- One row per year, area, birth order and mother's age: births of that order per woman, where they are loaded by order.
-- @grain year, area, birth_order, age
-- @column age: The mother's age in completed years. Births outside the fertile ages count at the first or the last.
with orders as (
    select unnest(generate_series(1, len(first_t_by_order)))::integer as birth_order
    from staging.settings
),

births as (
    select
        details.year,
        details.area,
        -- With one order, every birth is of it, whether or not its order is loaded.
        case
            when len(settings.first_t_by_order) = 1 then 1
            when details.birth_order is not null then least(details.birth_order, len(settings.first_t_by_order))
        end as birth_order,
        details.age,
        macros.exact_sum(details.births) as births
    from staging.birth_details as details
    cross join staging.settings as settings
    group by all
)

select
    fertility.year,
    fertility.area,
    orders.birth_order,
    fertility.age,
    coalesce(births.births, 0) as births,
    fertility.exposure,
    coalesce(births.births, 0) / nullif(fertility.exposure, 0) as fertility_rate
from rates.fertility as fertility
cross join orders
anti join births as unsplit
    on unsplit.birth_order is null and fertility.year = unsplit.year and fertility.area = unsplit.area
left join births
    on
        fertility.year = births.year and fertility.area = births.area
        and orders.birth_order = births.birth_order and fertility.age = births.age
where macros.is_wanted('order')
