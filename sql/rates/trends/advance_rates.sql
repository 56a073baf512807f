-- One row per run of twelve months, sex and age: the territory's fertility or death rate from monthly advance
-- figures. Each run is one more point in the trend (INE 2012, sections 3.1 and 4.1).
-- @grain kind, last_month, sex, age
-- @column kind: births or deaths. Births have the mother's sex and age.
-- @column last_month: The first day of the last of the twelve months.
-- @column events: Births or deaths in the twelve months.
with monthly as (
    select * from staging.events
    where span = 'month'
),

totals as (
    select
        exposures.*,
        coalesce(macros.exact_sum(monthly.events), 0) as events
    from workings.advance_exposures as exposures
    cross join staging.territory as territory
    cross join staging.settings as settings
    left join monthly
        on
            exposures.kind = monthly.kind and territory.area = monthly.area
            and exposures.sex = monthly.sex and exposures.age = monthly.age
            and macros.month_number(exposures.last_month) - macros.month_number(monthly.period) between 0 and 11
    where
        exposures.kind = 'deaths'
        or exposures.sex = 'F' and exposures.age between settings.first_fertile_age and settings.last_fertile_age
    group by all
)

select
    *,
    events / nullif(exposure, 0) as rate
from totals
