-- One row per recent month in which far fewer records than usual came from some regions, and not from all.
-- @check warning
with thin as (
    select deliveries.*
    from staging.regional_deliveries as deliveries
    cross join staging.settings as settings
    where
        deliveries.usual >= settings.min_records
        and deliveries.received < settings.min_delivery_share * deliveries.usual
)

select
    null::integer as year,
    format(
        'In {}, far fewer records than usual came from region {}. If their files are missing, their flows are too low.',
        strftime(month, '%Y-%m'),
        macros.listed(format('{} ({:,} for {:,})', area, received::bigint, usual::bigint))
    ) as message
from thin
group by month
having not bool_or(is_territory)
