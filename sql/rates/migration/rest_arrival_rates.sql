-- One row per birthplace, sex and age with moves: the window's arrivals from the rest of the loaded territory, per
-- person there of any birthplace (Eustat 2017). It has rows where the variable `territory` is set.
-- @grain birthplace, sex, age
-- @column age: The age at the move, or on 31 December, as the setting migration.by says.
with by_age as (
    select
        stocks.sex,
        stocks.age,
        macros.exact_sum(stocks.population) / 2 as exposure
    from staging.outside_stocks as stocks
    inner join workings.migration_years as years on years.flow = 'rest' and stocks.year - years.year in (0, 1)
    group by stocks.sex, stocks.age
    having count(*) = 2 * max(years.years)
),

exposures as (
    select
        by_age.sex,
        by_age.age,
        if(
            settings.is_by_cohort,
            macros.cohort_exposure(by_age.age, by_age.exposure, lag(by_age.exposure) over ages),
            by_age.exposure
        ) as exposure
    from by_age
    cross join staging.settings as settings
    window ages as (partition by by_age.sex order by by_age.age)
),

moves as (
    select
        moves.birthplace,
        moves.sex,
        moves.age,
        macros.exact_sum(moves.migrants) as migrants
    from workings.window_moves as moves
    inner join staging.territory as territory on moves.area = territory.area
    where moves.flow = 'rest'
    group by all
)

select
    moves.*,
    exposures.exposure,
    moves.migrants / greatest(exposures.exposure, moves.migrants) as rate
from moves
inner join exposures using (sex, age)
