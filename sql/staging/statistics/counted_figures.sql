-- One row per loaded figure of a week, month or quarter that had ended by the as-of date, for the territory's areas.
-- The area is the one arrived in for immigration, and the one left otherwise. `shape` tells apart the figures of one
-- load that are of different levels, or split in different ways.
-- @grain load_id, component, span, start_date, area, destination, sex, birthplace, nationality, first_age, last_age
-- @inline
with figures as (
    select
        counted.* exclude (region, origin, destination),  -- noqa: RF02
        case
            when counted.kind != 'migration' then counted.kind
            when counted.origin = 'abroad' then 'immigration'
            when counted.destination = 'abroad' then 'emigration'
            else 'internal'
        end as component,
        coalesce(counted.region, nullif(counted.origin, 'abroad'), counted.destination) as area,
        if(counted.origin = 'abroad', null, nullif(counted.destination, 'abroad')) as destination
    from raw.counted_events as counted
    semi join staging.loads as loads on counted.load_id = loads.load_id
    cross join staging.context as context
    where
        year(counted.end_date) >= coalesce(getvariable('first_year')::integer, 0)
        and (
            not context.is_bounded or counted.end_date <= context.as_of + 1 and year(counted.start_date) <= context.year
        )
)

select
    figures.*,
    concat_ws(
        ' ',
        figures.component,
        figures.span,
        if(areas.is_finest, 'finest', len(areas.areas)::varchar),
        if(destinations.is_finest, 'finest', len(destinations.areas)::varchar),
        if(figures.sex is null, null, 'sex'),
        if(figures.birthplace is null, null, 'birthplace'),
        if(figures.nationality is null, null, 'nationality'),
        if(figures.last_age - figures.first_age = macros.open_age(), null, 'age')
    ) as shape
from figures
inner join staging.regions as areas on figures.area = areas.region
left join staging.regions as destinations on figures.destination = destinations.region
where figures.destination is null or destinations.region is not null
