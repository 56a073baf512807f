-- One row per flow out of a region, area, sex and age: this year's rate before smoothing, on the 1 January stock
-- (INE 2012, section 5.2 and chapter 6). For a larger area, internal counts every move out of one of its regions.
-- @column migrants: Moves of the year so far, raised to a whole year.
-- @column population: The stock on 1 January.
-- @column exposure: The 1 January stock, or the year's departures of both flows where those are more.
with departures as (
    select
        moves.flow,
        areas.area,
        moves.sex,
        moves.age,
        macros.exact_sum(moves.migrants) as migrants
    from staging.regional_moves as moves
    inner join ref.region_areas as areas on moves.region = areas.region
    where moves.flow != 'immigration'
    group by all
),

cells as (
    select
        flows.flow,
        stocks.area,
        stocks.sex,
        stocks.age,
        coalesce(departures.migrants, 0) as migrants,
        stocks.population
    from staging.population as stocks
    inner join staging.context as context on stocks.date = context.first_month
    cross join (values ('emigration'), ('internal')) as flows (flow)
    left join departures
        on
            flows.flow = departures.flow and stocks.area = departures.area
            and stocks.sex = departures.sex and stocks.age = departures.age
),

exposed as (
    select
        *,
        -- Those who left were there. Without this, one record in a nearly empty cell would be a rate of hundreds.
        greatest(population, sum(migrants) over (partition by area, sex, age)) as exposure
    from cells
)

select
    *,
    coalesce(migrants / nullif(exposure, 0), 0) as rate
from exposed
