-- One row per year after the window, area, birth order and mother's age: the rate on its logarithmic or doubly
-- logarithmic trend, plus what is left of the last observed year's gap to it, floored at zero (Eustat 2017).
-- @grain year, area, birth_order, age
-- @column age: The mother's age in completed years.
-- @column area: The territory, or an area that is a lender in rates.lenders.
with areas as (
    select
        regions.*,
        regions.region in (select lenders.lender from rates.lenders as lenders) as is_lender
    from ref.regions as regions
),

years as (
    select
        years.year,
        years.is_observed,
        years.year - windows.last_year as elapsed,
        regions.region as area,
        years.year - windows.first_year + orders.first_t as own_t,
        orders.birth_order::integer as birth_order,
        -- The double logarithm, 1 + ln(ln(t + 1)), is a logarithm of ln(t + 1) but for a constant.
        if(list_has_any(settings.double_log_in, [regions.region, regions.name]), ln(own_t + 1), own_t)  -- noqa: RF02
            as damped
    from workings.trend_years as years
    inner join rates.trend_windows as windows on years.model = windows.model
    inner join areas as regions
        on
            years.model = 'order_fertility' and regions.parent is null
            or years.model = 'regional_order_fertility' and regions.is_lender
    cross join staging.settings as settings
    cross join unnest(settings.first_t_by_order) with ordinality as orders (first_t, birth_order)
    -- The territory can be a lender too.
    qualify years.model = min(years.model) over (partition by regions.region)
),

lines as (
    select
        fertility.area,
        fertility.birth_order,
        fertility.age,
        coalesce(macros.log_trend(fertility.fertility_rate, years.damped, 1), 0) as intercept,
        coalesce(macros.log_trend(fertility.fertility_rate, years.damped, exp(1)), 0) as at_e,
        coalesce(
            max(if(years.elapsed = 0, fertility.fertility_rate, null))
            - macros.log_trend(fertility.fertility_rate, years.damped, max(years.damped)),
            0
        ) as gap
    from rates.fertility_by_order as fertility
    inner join years using (year, area, birth_order)
    where years.is_observed
    group by fertility.area, fertility.birth_order, fertility.age
)

select
    years.year,
    lines.area,
    lines.birth_order,
    lines.age,
    greatest(
        lines.intercept + (lines.at_e - lines.intercept) * ln(years.damped)
        + lines.gap * greatest(1 - years.elapsed / nullif(settings.order_join_years, 0), 0),
        0
    ) as fertility_rate
from lines
inner join years using (area, birth_order)
cross join staging.settings as settings
where not years.is_observed
