-- One row per origin, sex, age and destination: its share of the window's mean rate of leaving for other regions
-- (INE 2013, chapter 6). An age with no moves takes the shares of all the origin's moves of that sex.
-- @column age: The age at the move, or on 31 December, as the setting migration.by says.
-- @column share: The destination's share; an origin, sex and age sum to 1.
with pairs as (
    select
        moves.region as origin,
        moves.destination,
        moves.sex,
        moves.age,
        macros.exact_sum(moves.migrants / origins.exposure) as rate
    from staging.migration as moves
    inner join staging.migration_years as years using (flow, year)
    inner join rates.observed_migration as origins
        on
            moves.flow = origins.flow and moves.year = origins.year and moves.region = origins.area
            and moves.sex = origins.sex and moves.age = origins.age
    where moves.flow = 'internal' and moves.migrants > 0
    group by all
),

ages as (
    select
        origin,
        sex,
        age,
        macros.exact_sum(rate) as rate
    from pairs
    group by all
),

overall as (
    select
        origin,
        destination,
        sex,
        macros.exact_sum(rate) / macros.unfixed(sum(sum(macros.fixed(rate))) over (partition by origin, sex)) as share
    from pairs
    group by origin, destination, sex
)

select
    pairs.* exclude (rate),  -- noqa: RF02
    pairs.rate / ages.rate as share
from pairs
inner join ages using (origin, sex, age)
union all
select
    overall.origin,
    overall.destination,
    overall.sex,
    every_age.age::integer as age,
    overall.share
from overall
cross join range(101) as every_age (age)
anti join ages on overall.origin = ages.origin and overall.sex = ages.sex and every_age.age = ages.age
