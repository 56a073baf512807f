-- One row, where the register allows: S(m) = intercept + persistence S(m - 1) + response E(m), with S foreign
-- nationals' departures of the last twelve months and E their recent arrivals. It is fitted by two-stage least squares,
-- with E(m - 1) as the instrument for S(m - 1) (INE 2009, section 5.2.1).
-- @grain single
-- @column months: The months that it is fitted on.
-- @column intercept: The regression's constant, in people.
with points as (
    select
        own.month,
        own.yearly_departures as s,
        earlier.yearly_departures as s_before,
        own.recent_arrivals as e,
        earlier.recent_arrivals as e_before
    from workings.foreign_months as own
    inner join workings.foreign_months as earlier on own.month = earlier.month + to_months(1)
    cross join staging.context as context
    cross join staging.settings as settings
    where own.month > context.as_of - to_months(settings.regression_months)
),

moments as (
    select
        count(*)::integer as months,
        macros.exact_mean(s) as mean_s,
        macros.exact_mean(s_before) as mean_s_before,
        macros.exact_mean(e) as mean_e,
        covar_pop(e_before, s_before order by month) as a,
        covar_pop(e_before, e order by month) as b,
        covar_pop(e, s_before order by month) as c,
        covar_pop(e, e order by month) as d,
        covar_pop(e_before, s order by month) as u,
        covar_pop(e, s order by month) as v
    from points
),

slopes as (
    select
        *,
        (u * d - b * v) / (a * d - b * c) as persistence,
        (a * v - c * u) / (a * d - b * c) as response
    from moments
    where a * d != b * c
)

select
    months,
    mean_s - persistence * mean_s_before - response * mean_e as intercept,
    persistence,
    response
from slopes
