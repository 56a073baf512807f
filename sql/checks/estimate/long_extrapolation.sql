-- One row per series whose trend has run on its own output for so long that its errors compound.
-- @check error
with series as (
    select
        nowcast.series,
        macros.month_number(max(nowcast.month))
        - coalesce(
            macros.month_number(max(nowcast.month) filter (where nowcast.method != 'trend')),
            macros.month_number(min(nowcast.month)) - 1
        ) as months,
        arg_max(nowcast.estimate, nowcast.month) as estimate
    from private.estimated_months as nowcast
    inner join staging.context as context on nowcast.month <= context.last_month
    group by nowcast.series
)

select
    null::integer as year,
    format(
        'Series {0} would be extrapolated for {1} months in a row. See why in rates.expansion_coefficients; then load '
        || 'earlier records, lower register.series.{0}.lookback_years, or raise checks.max_extrapolated_months.',
        series.series, series.months
    ) as message
from series
cross join staging.settings as settings
where series.months > settings.max_extrapolated_months and series.estimate > 0
