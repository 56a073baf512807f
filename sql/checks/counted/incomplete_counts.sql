-- One row per series of counted births or deaths whose last periods are set aside as incomplete.
-- @check warning
select
    null::integer as year,
    format(
        'The counted {} from {} on are far below the usual in {}, so they are taken as incomplete and are not used '
        || '(counted.min_last_share).',
        incomplete.component, min(incomplete.start_date),
        if(bool_or(incomplete.area is null), max(territory.area), macros.listed(incomplete.area))
    ) as message
from staging.incomplete_periods as incomplete
cross join staging.territory as territory
group by incomplete.series, incomplete.component
