-- One row per series and month, with what is registered for it and for the earlier month that its coefficient rests on.
-- A series starts with the register. Ex officio removals are dated back, so they do not mark the register's start.
with counts as (
    select * from staging.register_counts
),

starts as (
    select
        series.series,
        min(counts.month_number) as first_record,
        min(if(series.is_ex_officio, null, min(counts.month_number))) over () as register_start
    from ref.series as series
    left join counts on series.series = counts.series
    group by series.series, series.is_ex_officio
),

months as (
    select
        starts.series,
        starts.first_record,
        macros.month_number(context.as_of) as as_of_number,
        unnest(generate_series(
            coalesce(least(starts.first_record, starts.register_start), macros.month_number(context.first_month)),
            macros.month_number(greatest(context.as_of, context.last_month))
        )) as month_number
    from starts
    cross join staging.context as context
),

totals as (
    select
        counts.series,
        counts.month_number,
        sum(counts.registered)::bigint as registered,
        sum(counts.registered) filter (
            where counts.receipt_number <= macros.month_number(context.as_of) - 12 * series.lookback_years
        )::bigint as registered_then
    from counts
    inner join ref.series as series on counts.series = series.series
    cross join staging.context as context
    group by all
)

select
    months.series,
    months.month_number,
    row_number() over (partition by months.series order by months.month_number) as position,
    months.month_number - months.first_record as months_since_first_record,
    coalesce(own.registered, 0) as registered,
    coalesce(earlier.registered, 0) as earlier_registered_now,
    coalesce(earlier.registered_then, 0) as earlier_registered,
    series.lookback_years,
    series.trend_weight,
    months.first_record is not null
    and months.month_number > months.as_of_number - series.extrapolated_months as is_extrapolated
from months
inner join ref.series as series on months.series = series.series
left join totals as own on months.series = own.series and months.month_number = own.month_number
left join totals as earlier
    on months.series = earlier.series and months.month_number - 12 * series.lookback_years = earlier.month_number
