-- One row per series of register records: which records it counts, and how its months are estimated. The rows come
-- from the settings under register.series.
-- @grain series
-- @column nationality: Whose records the series counts: national, foreign or any.
with entries as (
    select unnest(map_entries((document -> '$.register.series')::map (varchar, json))) as entry
    from staging.settings_document
),

rules as (
    select
        struct_extract(entry, 'key') as series,
        struct_extract(entry, 'value') as rule
    from entries
)

select
    series,
    rule ->> '$.flow' as flow,
    rule ->> '$.type' as type,
    rule ->> '$.nationality' as nationality,
    (rule -> '$.routes')::varchar[] as routes,
    (rule ->> '$.ex_officio')::boolean as is_ex_officio,
    (rule ->> '$.lookback_years')::integer as lookback_years,
    (rule ->> '$.trend_weight')::double as trend_weight,
    (rule ->> '$.extrapolated_months')::integer as extrapolated_months
from rules
