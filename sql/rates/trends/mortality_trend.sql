-- One row per year after the window, sex and age: the territory's qx on its exponential trend, and ax on its
-- logarithmic one (INE 2012, section 3.1). An ax with no trend, or one that leaves its range, is the window's mean.
-- @grain year, sex, age
with observed_ax as (
    select
        years.t,
        tables.sex,
        tables.age,
        tables.ax
    from rates.life_tables as tables
    inner join staging.territory as territory on tables.area = territory.area
    inner join workings.trend_years as years on years.model = 'ax' and tables.year = years.year
    where years.is_observed
),

projected_ax as (
    select
        years.year,
        observed_ax.sex,
        observed_ax.age,
        macros.log_trend(observed_ax.ax, observed_ax.t, max(years.t)) as ax,
        macros.exact_mean(observed_ax.ax) as mean_ax
    from observed_ax
    inner join workings.trend_years as years on years.model = 'ax' and not years.is_observed
    group by years.year, observed_ax.sex, observed_ax.age
)

select
    years.year,
    projected_ax.sex,
    projected_ax.age,
    if(projected_ax.age = macros.open_age(), 1, least(coalesce(exp(fit.intercept + fit.slope * years.t), 0), 1)) as qx,
    case
        when
            settings.has_ax_trend and projected_ax.ax > 0
            and (projected_ax.ax < 1 or projected_ax.age = macros.open_age())
            then projected_ax.ax
        else projected_ax.mean_ax
    end as ax
from projected_ax
inner join workings.trend_years as years on years.model = 'mortality' and projected_ax.year = years.year
cross join staging.settings as settings
left join rates.mortality_fit as fit on projected_ax.sex = fit.sex and projected_ax.age = fit.age
