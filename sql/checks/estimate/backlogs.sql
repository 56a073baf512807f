-- One row per recent month in which far more records than usual were received, in the territory or in some regions.
-- @check warning
with heavy as (
    select deliveries.*
    from staging.regional_deliveries as deliveries
    cross join staging.settings as settings
    where
        deliveries.usual > 0 and deliveries.received - deliveries.usual >= settings.min_records
        and deliveries.received > settings.max_delivery_ratio * deliveries.usual
    -- Where the whole territory stands out, its regions need no mention.
    qualify deliveries.is_territory = bool_or(deliveries.is_territory) over (partition by deliveries.month)
)

select
    null::integer as year,
    format(
        'In {}, far more records than usual came from {}. If it is a backlog, recent months are expanded too much.',
        strftime(month, '%Y-%m'),
        macros.listed(format('{} ({:,} for {:,})', area, received::bigint, usual::bigint))
    ) as message
from heavy
group by month
