-- One row per series with months that would be expanded from no records, though the earlier month had many by now.
-- @check error
select
    null::integer as year,
    format(
        'Series {0} has no records for {1}, where about {2:,} are expected by now. Load them, or extrapolate with '
        || '--set register.series.{0}.extrapolated_months=N.',
        nowcast.series, string_agg(strftime(nowcast.month, '%Y-%m'), ', ' order by nowcast.month),
        sum(nowcast.earlier_registered)::bigint
    ) as message
from private.estimated_months as nowcast
inner join staging.context as context on nowcast.month between context.first_month and context.last_month
cross join staging.settings as settings
where nowcast.method = 'expansion' and nowcast.registered = 0 and nowcast.earlier_registered >= settings.min_records
group by nowcast.series
