-- One row per series and reason why some of its months are less reliable than the method intends.
-- @check warning
with months as (
    select
        nowcast.series,
        nowcast.month,
        unnest([
            if(
                nowcast.method = 'expansion' and nowcast.earlier_estimate is null and nowcast.registered > 0,
                format(
                    'are raw counts, and so too low: there are no records {} year(s) earlier to expand them by. Load '
                    || 'earlier records, or lower register.series.{}.lookback_years',
                    nowcast.lookback_years, nowcast.series
                ),
                null
            ),
            if(nowcast.is_short_history and nowcast.estimate > 0, 'are extrapolated from a short history', null),
            if(
                nowcast.method = 'trend' and nowcast.estimate < nowcast.registered,
                'are extrapolated to less than is already registered', null
            )
        ]) as reason
    from private.estimated_months as nowcast
    inner join staging.context as context on nowcast.month between context.first_month and context.last_month
)

select
    null::integer as year,
    format('In series {}, the moves of {} {}.', series, string_agg(strftime(month, '%b'), ', ' order by month), reason)
        as message
from months
where reason is not null
group by series, reason
