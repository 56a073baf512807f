-- One row per year, flow out of a region, area, sex and age with moves in the yearly tables: the observed rate
-- (INE 2013, section 5.2 and chapter 6).
-- @column sex: M, F or all.
-- @column age: The age at the move, or on 31 December, as the setting migration.by says.
-- @column exposure: Person-years lived, or the year's departures of both flows where those are more.
with by_sex as (
    select
        exposures.year,
        exposures.area,
        unnest([exposures.sex, 'all']) as sex,
        exposures.age,
        -- A cohort spends half the year at each of two ages, and the open one holds all of 100 and over.
        if(
            settings.is_by_cohort,
            (coalesce(lag(exposures.exposure) over ages, 0) + exposures.exposure * if(exposures.age = 100, 2, 1)) / 2,
            exposures.exposure
        ) as exposure
    from rates.exposures as exposures
    cross join staging.settings as settings
    where exposures.year in (select moves.year from staging.sources as moves where moves.kind in ('emigration', 'internal'))
    window ages as (partition by exposures.year, exposures.area, exposures.sex order by exposures.age)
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
        * exclude (sex, nationality),
        unnest([sex, 'all']) as sex
    from staging.area_migration
    where flow != 'immigration'
),

moves as (
    select
        * exclude (migrants),
        macros.exact_sum(migrants) as migrants,
        macros.unfixed(sum(sum(macros.fixed(migrants))) over (partition by year, area, sex, age)) as departures
    from moves_by_sex
    group by year, flow, area, sex, age
)

select
    moves.year,
    moves.flow,
    moves.area,
    moves.sex,
    moves.age,
    moves.migrants,
    greatest(exposures.exposure, moves.departures) as exposure,
    moves.migrants / greatest(exposures.exposure, moves.departures) as rate
from moves
inner join exposures using (year, area, sex, age)
where moves.migrants > 0
