-- One row per series and month, with what is registered for it and for the earlier month that its coefficient rests on.
-- The months start with the register: at its first receipt, or before it while they are nearly as full. Earlier months
-- hold only late and back-dated records, and their climb would pass for growth.
-- @grain series, month_number
-- @private
with counts as (
    select * from staging.register_counts
),

volumes as (
    select
        month_number,
        sum(registered) as registered,
        min(min(receipt_number)) over () as first_receipt
    from counts
    group by month_number
),

opening as (
    select min(volumes.month_number) as first_month
    from volumes
    left join volumes as reference on volumes.first_receipt = reference.month_number
    cross join staging.settings as settings
    where
        volumes.month_number >= volumes.first_receipt
        or volumes.registered >= settings.min_opening_share * coalesce(reference.registered, 0)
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
    inner join opening on counts.month_number >= opening.first_month
    inner join ref.series as series on counts.series = series.series
    cross join staging.context as context
    group by all
),

first_records as (
    select
        series,
        min(month_number) as first_record
    from totals
    group by series
),

months as (
    select
        macros.month_number(context.as_of) as as_of_number,
        unnest(generate_series(
            coalesce(opening.first_month, macros.month_number(context.first_month)),
            macros.month_number(greatest(context.as_of, context.last_month))
        )) as month_number
    from opening
    cross join staging.context as context
)

select
    series.series,
    months.month_number,
    row_number() over (partition by series.series order by months.month_number) as position,
    months.month_number - first_records.first_record as months_since_first_record,
    coalesce(own.registered, 0) as registered,
    coalesce(earlier.registered, 0) as earlier_registered_now,
    coalesce(earlier.registered_then, 0) as earlier_registered,
    series.lookback_years,
    series.trend_weight,
    first_records.first_record is not null
    and months.month_number > months.as_of_number - series.extrapolated_months as is_extrapolated
from months
cross join ref.series as series
left join first_records on series.series = first_records.series
left join totals as own on series.series = own.series and months.month_number = own.month_number
left join totals as earlier
    on series.series = earlier.series and months.month_number - 12 * series.lookback_years = earlier.month_number
