-- One row per series with records: the months whose records share its estimate out. They are those of the year so far,
-- reaching back when it is young. A series with no records in them takes the twelve months to its latest record.
with windows as (
    select
        counts.series,
        macros.month_number(context.last_month) as last_month,
        macros.month_number(context.last_month) + 1
        - greatest(context.months, settings.min_share_months) as first_month,
        max(counts.month_number) as latest_record
    from staging.register_counts as counts
    inner join staging.context as context on counts.month_number <= macros.month_number(context.last_month)
    cross join staging.settings as settings
    group by all
)

select
    series,
    macros.month_start(if(latest_record < first_month, latest_record - 11, first_month)) as first_day,
    last_day(macros.month_start(last_month)) as last_day,
    latest_record < first_month as is_widened
from windows
