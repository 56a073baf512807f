-- One row per series with months that would be expanded from no records, though the earlier month had many by now.
-- @check error
select
    null::integer as year,
    format(
        'Series {0} has no records for {1}, where about {2:,} are expected by now. Load them, or extrapolate with '
        || '--set register.series.{0}.extrapolated_months=N.',
        estimated.series, string_agg(strftime(estimated.month, '%Y-%m'), ', ' order by estimated.month),
        sum(estimated.earlier_registered)::bigint
    ) as message
from workings.estimated_months as estimated
inner join staging.context as context on estimated.month between context.first_month and context.last_month
cross join staging.settings as settings
where
    estimated.method = 'expansion' and estimated.registered = 0
    and estimated.earlier_registered >= settings.min_records
group by estimated.series
