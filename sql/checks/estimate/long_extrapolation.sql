-- One row per series whose trend has run on its own output for so long that its errors compound.
-- @check error
with series as (
    select
        estimated.series,
        macros.month_number(max(estimated.month))
        - coalesce(
            macros.month_number(max(estimated.month) filter (where estimated.method != 'trend')),
            macros.month_number(min(estimated.month)) - 1
        ) as months,
        arg_max(estimated.estimate, estimated.month) as estimate
    from workings.estimated_months as estimated
    inner join staging.context as context on estimated.month <= context.last_month
    group by estimated.series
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
