-- One row per flow out of a region, area, sex and age: this year's rate before smoothing, on the 1 January stock
-- (INE 2012, section 5.2 and chapter 6). For a larger area, internal counts every move out of one of its regions. An
-- absent row is zero.
-- @grain flow, area, sex, age
-- @column migrants: Moves of the year so far, raised to a whole year.
-- @column population: The stock on 1 January.
-- @column exposure: The 1 January stock, or the year's departures of both flows where those are more.
select
    flow,
    area,
    sex,
    age,
    macros.exact_sum(migrants) as migrants,
    population,
    exposure,
    macros.exact_sum(migrants) / exposure as rate
from workings.yearly_moves
where flow != 'immigration'
group by flow, area, sex, age, population, exposure
