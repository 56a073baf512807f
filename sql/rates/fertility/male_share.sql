-- One row: the share of boys among births, averaged over the fertility window and the latest twelve months of advance
-- figures (INE 2012, section 4.1).
-- @grain single
-- @column basis: observed, or default where no births of the window are loaded by sex.
with births as (
    select births.*
    from staging.births as births
    inner join staging.territory as territory on births.area = territory.area
),

latest as (
    select max(macros.month_number(last_month)) as month_number
    from workings.advance_periods
    where kind = 'births'
),

periods as (
    select macros.exact_sum(births.male_births) / nullif(macros.exact_sum(births.births_with_sex), 0) as male_share
    from births
    inner join workings.trend_years as years on years.model = 'male_share' and births.year = years.year
    where births.span = 'year' and years.is_observed
    group by births.year
    union all
    select macros.exact_sum(births.male_births) / nullif(macros.exact_sum(births.births_with_sex), 0) as male_share
    from births
    inner join latest on latest.month_number - macros.month_number(births.period) between 0 and 11
    where births.span = 'month'
)

select
    coalesce(macros.exact_mean(periods.male_share), max(settings.default_male_share)) as male_share,
    if(count(periods.male_share) > 0, 'observed', 'default') as basis
from periods
cross join staging.settings as settings
