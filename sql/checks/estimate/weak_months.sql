-- One row per series and reason why some of its months are less reliable than the method intends.
-- @check warning
with months as (
    select
        estimated.series,
        estimated.month,
        unnest([
            if(
                estimated.method = 'expansion' and estimated.earlier_estimate is null and estimated.registered > 0,
                format(
                    'are raw counts, and so too low: there are no records {} year(s) earlier to expand them by. Load '
                    || 'earlier records, or lower register.series.{}.lookback_years',
                    year(estimated.month) - year(estimated.earlier_month), estimated.series
                ),
                null
            ),
            if(estimated.is_short_history and estimated.estimate > 0, 'are extrapolated from a short history', null),
            if(
                estimated.method = 'trend' and estimated.estimate < estimated.registered,
                'are extrapolated to less than is already registered', null
            )
        ]) as reason
    from workings.estimated_months as estimated
    inner join staging.context as context on estimated.month between context.first_month and context.last_month
)

select
    null::integer as year,
    format('In series {}, the moves of {} {}.', series, string_agg(strftime(month, '%b'), ', ' order by month), reason)
        as message
from months
where reason is not null
group by series, reason
