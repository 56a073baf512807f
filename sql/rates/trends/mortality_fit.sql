-- One row per sex and age under 100: the line ln qx = intercept + slope t through the territory's probabilities of
-- dying, smoothed over ages, with the slopes then smoothed too (INE 2012, section 3.1).
-- The level may then be refitted to the last years' own probabilities (INE 2009, section 4.1).
-- @grain sex, age
-- @column intercept: The line's value at t = 0; empty at an age with no deaths in the whole window.
-- @column basis: trend; or mean, with no slope, at an age where some year has no deaths even after smoothing.
with weights as (
    select * from workings.smoothing_weights
    where profile = 'mortality' and age < macros.open_age()
),

observed as (
    select
        years.t,
        tables.sex,
        tables.age,
        tables.qx,
        max(years.year) over () - years.year as years_back
    from rates.life_tables as tables
    inner join staging.territory as territory on tables.area = territory.area
    inner join workings.trend_years as years on years.model = 'mortality' and tables.year = years.year
    where years.is_observed
),

points as (
    select observed.* exclude (years_back)  -- noqa: RF02
    from observed
    cross join staging.settings as settings
    where observed.age > 0 or settings.infant_years = 0 or observed.years_back < settings.infant_years
    union all
    select
        t,
        sex,
        age,
        macros.death_probability(rate, macros.default_ax(sex, age, rate)) as qx
    from rates.advance_rates
    where kind = 'deaths' and rate is not null
),

smoothed as (
    select
        points.t,
        points.sex,
        weights.age,
        macros.exact_sum(weights.weight * points.qx) / macros.exact_sum(weights.weight) as qx
    from points
    inner join weights on points.age = weights.source_age
    group by all
),

lines as (
    select
        sex,
        age,
        min(qx) > 0 as has_trend,
        regr_intercept(ln(nullif(qx, 0)), t order by t) as intercept,
        regr_slope(ln(nullif(qx, 0)), t order by t) as slope,
        ln(nullif(macros.exact_mean(qx), 0)) as level
    from smoothed
    group by all
),

slopes as (
    select
        lines.sex,
        weights.age,
        macros.exact_sum(weights.weight * lines.slope) / macros.exact_sum(weights.weight) as slope
    from lines
    inner join weights on lines.age = weights.source_age
    where lines.has_trend
    group by all
),

levels as (
    select
        observed.sex,
        observed.age,
        ln(nullif(
            macros.exact_sum(observed.qx * exp(slopes.slope * observed.t))
            / macros.exact_sum(exp(2 * slopes.slope * observed.t)),
            0
        )) as intercept
    from observed
    inner join slopes using (sex, age)
    inner join staging.settings as settings on observed.years_back < settings.level_years
    group by all
)

select
    lines.sex,
    lines.age,
    if(lines.has_trend, coalesce(levels.intercept, lines.intercept), lines.level) as intercept,
    if(lines.has_trend, slopes.slope, 0) as slope,
    if(lines.has_trend, 'trend', 'mean') as basis
from lines
left join slopes using (sex, age)
left join levels using (sex, age)
