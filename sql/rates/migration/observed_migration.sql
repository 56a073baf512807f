-- One row per year, flow out of a region, area, birthplace, sex and age with moves in the yearly tables: the observed
-- rate (INE 2013, section 5.2 and chapter 6).
-- @grain year, flow, area, birthplace, sex, age
-- @column sex: M, F or all.
-- @column age: The age at the move, or on 31 December, as the setting migration.by says.
-- @column exposure: Person-years lived, or the year's departures of both flows where those are more.
with unread as (
    select area from workings.unread_areas
),

by_sex as (
    select
        exposures.year,
        exposures.area,
        exposures.birthplace,
        unnest([exposures.sex, 'all']) as sex,
        exposures.age,
        if(
            settings.is_by_cohort,
            macros.cohort_exposure(exposures.age, exposures.exposure, lag(exposures.exposure) over ages),
            exposures.exposure
        ) as exposure
    from workings.person_years as exposures
    anti join unread on exposures.area = unread.area
    cross join staging.settings as settings
    where
        (exposures.birthplace != 'all') = settings.by_birthplace
        and exposures.year >= coalesce(getvariable('first_migration_year')::integer, 0)
    window ages as (
        partition by exposures.year, exposures.area, exposures.birthplace, exposures.sex order by exposures.age
    )
),

exposures as (
    select
        * exclude (exposure),
        macros.exact_sum(exposure) as exposure
    from by_sex
    group by all
),

moves_by_sex as (
    select
        * exclude (sex),
        unnest([sex, 'all']) as sex
    from staging.area_migration
    where flow in ('emigration', 'internal') and area not in (select unread.area from unread)
),

moves as (
    select
        year,
        area,
        birthplace,
        sex,
        age,
        macros.exact_sum(if(flow = 'emigration', migrants, 0)) as emigration,
        macros.exact_sum(if(flow = 'internal', migrants, 0)) as internal,
        macros.exact_sum(migrants) as departures
    from moves_by_sex
    group by all
),

flows as (
    select
        moves.year,
        unnest(['emigration', 'internal']) as flow,
        moves.area,
        moves.birthplace,
        moves.sex,
        moves.age,
        unnest([moves.emigration, moves.internal]) as migrants,
        greatest(exposures.exposure, moves.departures) as exposure
    from moves
    inner join exposures using (year, area, birthplace, sex, age)
)

select
    *,
    migrants / exposure as rate
from flows
where migrants > 0
