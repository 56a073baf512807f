-- One row per loaded row of yearly migration that is in force, with its flow. The region is the one arrived in for
-- immigration, and the one left otherwise. Where the territory is part of the loaded one, a move to the rest is
-- emigration, and a move from it has the flow `rest`. Moves are split by birthplace or by nationality, as the settings
-- say, and the other is `all`. By cohort, `age` is the age on 31 December; a row with no birth year then gives half its
-- people to each of its two cohorts.
-- The loaded birth year is left out, so rows may be alike.
-- @grain none
-- @inline
with moves as (
    select
        *,
        case 'abroad' when origin then 'immigration' when destination then 'emigration' else 'internal' end as kind,
        if(origin = 'abroad', destination, origin) as region
    from raw.migration
    where origin != destination and year >= coalesce(getvariable('first_migration_year')::integer, 0)
),

halves (later) as (
    values (0), (1)
)

select
    moves.load_id,
    moves.year,
    moves.kind,
    case
        when moves.kind != 'internal' or len(outside.regions) = 0 then moves.kind
        when list_contains(outside.regions, moves.destination) then 'emigration'
        when list_contains(outside.regions, moves.origin) then 'rest'
        else 'internal'
    end as flow,
    moves.region,
    moves.destination,
    if(settings.by_birthplace, 'all', moves.nationality) as nationality,
    if(settings.by_birthplace, moves.birthplace, 'all') as birthplace,
    moves.nationality as loaded_nationality,
    moves.birthplace as loaded_birthplace,
    moves.age as loaded_age,
    moves.sex,
    if(
        settings.is_by_cohort,
        least(coalesce(moves.year - moves.birth_year, moves.age + halves.later), macros.open_age()),
        moves.age
    ) as age,
    moves.migrants / if(settings.is_by_cohort and moves.birth_year is null, 2, 1) as migrants
from moves
semi join staging.migration_sources as sources
    on
        moves.load_id = sources.load_id and moves.year = sources.year
        and moves.kind = sources.kind and moves.region = sources.region
cross join staging.settings as settings
cross join staging.outside_regions as outside
cross join halves
where halves.later = 0 or settings.is_by_cohort and moves.birth_year is null
