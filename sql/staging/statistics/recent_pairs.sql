-- One row per year, pair of the territory's finest regions, sex and life stage with moves in the yearly tables.
-- @grain year, origin, destination, sex, birthplace, first_age
select
    moves.year,
    moves.region as origin,
    moves.destination,
    moves.sex,
    moves.loaded_birthplace as birthplace,
    stages.first_age,
    macros.exact_sum(moves.migrants) as migrants
from staging.migration as moves
inner join staging.life_stages as stages on moves.loaded_age = stages.age
semi join staging.regions as regions on moves.region = regions.region
where moves.flow = 'internal' and moves.migrants > 0
group by all
