-- One row per year after the window, finest region and sex: its Brass parameters on their logarithmic trends
-- (INE 2012, section 3.2). A shock's years rest on a window with no year excluded (INE 2022, section 4.2).
-- A small region has its lender's.
-- @grain year, region, sex
-- @column basis: trend; mean, where the trend's beta is not positive; territory, where the region's deaths fit no line.
with years as (
    select years.*
    from workings.trend_years as years
    cross join staging.context as context
    cross join staging.settings as settings
    where
        years.model in ('brass', 'shock_brass')
        and (
            years.is_observed
            or (years.model = 'shock_brass') = (years.year - context.year between 0 and settings.shock_years - 1)
        )
),

trends as (
    select
        targets.year,
        brass.area,
        brass.sex,
        macros.log_trend(brass.brass_alpha, years.t, max(targets.t)) as alpha,
        macros.log_trend(brass.brass_beta, years.t, max(targets.t)) as beta,
        macros.exact_mean(brass.brass_alpha) as mean_alpha,
        macros.exact_mean(brass.brass_beta) as mean_beta
    from rates.brass_parameters as brass
    inner join years on brass.year = years.year and years.is_observed
    inner join years as targets on years.model = targets.model and not targets.is_observed
    where brass.brass_beta > 0
    group by targets.year, brass.area, brass.sex
)

select
    years.year,
    regions.region,
    sexes.sex,
    coalesce(if(trends.beta > 0, trends.alpha, trends.mean_alpha), 0) as brass_alpha,
    coalesce(if(trends.beta > 0, trends.beta, trends.mean_beta), 1) as brass_beta,
    case when trends.beta > 0 then 'trend' when trends.beta <= 0 then 'mean' else 'territory' end as basis
from years
cross join rates.lenders as regions
cross join (values ('M'), ('F')) as sexes (sex)
left join trends
    on years.year = trends.year and regions.life_table_lender = trends.area and sexes.sex = trends.sex
where not years.is_observed
