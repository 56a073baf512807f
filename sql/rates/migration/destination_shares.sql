-- One row per origin, birthplace, sex, age and destination: its share of those who leave for other regions. By the
-- setting internal.destinations, that is of the window's mean rates (INE 2013, chapter 6); the mean of each year's
-- shares of smoothed rates (INE 2022, chapter 6); or of the window's moves of both sexes in the life stage
-- (Eustat 2017). An age with no moves takes the shares of all ages. Small origins are in rates.small_area_destinations.
-- @grain origin, destination, birthplace, sex, age
-- @column age: The age at the move, or on 31 December, as the setting migration.by says.
-- @column share: The destination's share; an origin, birthplace, sex and age sum to 1.
with origins as (
    select
        observed.*,
        lenders.region
    from rates.observed_migration as observed
    semi join workings.migration_years using (flow, year)
    inner join rates.lenders as lenders on observed.area = lenders.region and observed.area = lenders.lender
    where observed.flow = 'internal' and observed.sex != 'all'
),

pairs as (
    select
        moves.region as origin,
        moves.birthplace,
        moves.sex,
        if(settings.destination_rule = 'smoothed', moves.year, 0) as period,
        moves.destination as place,
        moves.age,
        settings.destination_rule = 'life_stages' as is_for_both_sexes,
        macros.exact_sum(moves.migrants / if(settings.destination_rule = 'life_stages', 1, origins.exposure)) as value
    from staging.migration as moves
    inner join origins using (year, region, birthplace, sex, age)
    cross join staging.settings as settings
    where moves.flow = 'internal' and moves.migrants > 0
    group by all
),

moves as (
    select
        * exclude (sex, is_for_both_sexes),
        unnest(if(is_for_both_sexes, ['M', 'F'], [sex])) as sex
    from pairs
    where value > 0
),

{{ shared_out(["origin", "birthplace", "sex"], "departures") }}

select
    origin,
    place as destination,
    birthplace,
    sex,
    age,
    share
from shared_out
