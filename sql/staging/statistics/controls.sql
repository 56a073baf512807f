-- One row per control total in force. A later load supersedes a period and area's figures of the same `shape`: split
-- by the same columns, with regions of the same levels. Migration's area is the region arrived in for immigration,
-- and the one left otherwise.
-- @grain load_id, kind, measure, date, year, month, region, origin, destination
-- @grain sex, birthplace, nationality, first_age, last_age
with shaped as (
    select
        controls.*,
        case 'abroad'
            when controls.origin then 'immigration'
            when controls.destination then 'emigration'
            else if(controls.kind = 'migration', 'internal', null)
        end as flow,
        coalesce(controls.region, nullif(controls.origin, 'abroad'), controls.destination) as area,
        not origins.is_finest and origins.parent is not null
        or not destinations.is_finest and destinations.parent is not null as is_between_areas,
        concat_ws(
            ' ',
            controls.measure,
            if(origins.is_finest, 0, len(origins.areas)),
            if(destinations.is_finest, 0, len(destinations.areas)),
            controls.month is null,
            controls.sex is null,
            controls.birthplace is null,
            controls.nationality is null,
            controls.last_age - controls.first_age = macros.open_age()
        ) as shape
    from raw.controls as controls
    semi join staging.loads as loads on controls.load_id = loads.load_id
    left join staging.regions as origins on controls.origin = origins.region
    left join staging.regions as destinations on controls.destination = destinations.region
)

select * from shaped
qualify load_id = max(load_id) over (partition by kind, date, year, month, flow, area, shape)
