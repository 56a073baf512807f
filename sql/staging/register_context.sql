-- One row: what the pass over the records needs. The multiplier is the seed's, from 1 to 2^28.
with dated as (
    select coalesce(list(distinct type) filter (where is_ex_officio), []) as ex_officio_types
    from ref.series
)

select
    context.as_of,
    if(context.as_of = last_day(context.as_of), 31, day(context.as_of)) as cutoff_day,
    settings.national_country,
    ('0x' || left(md5(settings.seed), 7))::bigint + 1 as multiplier,
    dated.ex_officio_types
from staging.context as context
cross join staging.settings as settings
cross join dated
