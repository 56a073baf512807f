-- One row per year after the window, finest region and birthplace: its fertility relative to the territory's, and its
-- timing, on their logarithmic trends (INE 2012, section 4.2). A small region has its lender's.
-- @grain year, region, birthplace
-- @column differential: The region's total fertility rate over the territory's, floored at zero.
-- @column tfr: The differential times the total of rates.fertility_trend; empty where fertility has another model.
-- @column basis: trend; mean, where the trend gives an impossible timing; territory, where the region had no births.
with years as (
    select * from workings.trend_years
    where model = 'regional_fertility'
),

points as (
    select
        years.t,
        own.area,
        own.birthplace,
        own.tfr / nullif(national.tfr, 0) as differential,
        own.median_age_at_birth as median_age,
        own.interquartile_range as spread
    from workings.fertility_timing as own
    inner join staging.birthplaces as birthplaces on own.birthplace = birthplaces.birthplace
    inner join workings.fertility_timing as national
        on own.year = national.year and own.birthplace = national.birthplace
    inner join staging.territory as territory on national.area = territory.area
    inner join years on own.year = years.year and years.is_observed
),

trends as (
    select
        years.year,
        points.area,
        points.birthplace,
        greatest(macros.log_trend(points.differential, points.t, max(years.t)), 0) as differential,
        macros.log_trend(points.median_age, points.t, max(years.t)) as median_age,
        macros.log_trend(points.spread, points.t, max(years.t)) as spread,
        macros.exact_mean(points.median_age) as mean_median_age,
        macros.exact_mean(points.spread) as mean_spread
    from points
    inner join years on not years.is_observed
    group by years.year, points.area, points.birthplace
),

timing as (
    select
        trends.*,
        trends.spread > 0 and trends.median_age > settings.first_fertile_age
        and trends.median_age < settings.last_fertile_age + 1 as is_possible,
        if(is_possible, trends.median_age, trends.mean_median_age) as median_age_at_birth,  -- noqa: RF02
        if(is_possible, trends.spread, trends.mean_spread) as interquartile_range  -- noqa: RF02
    from trends
    cross join staging.settings as settings
),

national_tfr as (
    select
        year,
        macros.exact_sum(fertility_rate) as tfr
    from rates.fertility_trend
    group by year
)

select
    own.year,
    lenders.region,
    own.birthplace,
    coalesce(own.differential, 1) as differential,
    coalesce(own.differential, 1) * national_tfr.tfr as tfr,
    coalesce(own.median_age_at_birth, national.median_age_at_birth) as median_age_at_birth,
    coalesce(own.interquartile_range, national.interquartile_range) as interquartile_range,
    case own.is_possible when true then 'trend' when false then 'mean' else 'territory' end as basis
from timing as own
inner join rates.lenders as lenders on own.area = lenders.lender
inner join timing as national on own.year = national.year and own.birthplace = national.birthplace
inner join staging.territory as territory on national.area = territory.area
left join national_tfr on own.year = national_tfr.year
