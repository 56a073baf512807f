-- One row per flow, area, destination, nationality, sex and age with moves: the year so far, raised to a whole year.
-- The area is the one arrived in for immigration, and the one left otherwise. Only moves out of a finest region to
-- another have a destination. Everything on this year's rates reads this view alone, so the register is read once.
-- @grain flow, area, destination, nationality, sex, age
-- @private
with moves as (
    select
        shares.flow,
        areas.area,
        if(shares.flow = 'internal' and areas.area = areas.region, shares.destination, null) as destination,
        if(shares.flow = 'internal', null, shares.nationality) as nationality,
        shares.sex,
        shares.age,
        macros.exact_sum(shares.migrants) as migrants
    from rates.migration_shares as shares
    inner join ref.region_areas as areas
        on areas.region = if(shares.flow = 'immigration', shares.destination, shares.origin)
    where shares.migrants > 0 and (shares.flow != 'immigration' or areas.area = areas.region)
    group by all
),

yearly as (
    select
        moves.* exclude (migrants),
        moves.migrants * 12 / context.months as migrants
    from moves
    cross join staging.context as context
),

departures as (
    select
        area,
        sex,
        age,
        macros.exact_sum(migrants) as migrants
    from yearly
    where flow != 'immigration'
    group by all
)

select
    yearly.*,
    stocks.population,
    -- Those who left were there. Without this, one record in a nearly empty cell would be a rate of hundreds.
    greatest(stocks.population, departures.migrants) as exposure
from yearly
inner join workings.opening_population as stocks
    on yearly.area = stocks.area and yearly.sex = stocks.sex and yearly.age = stocks.age
left join departures on yearly.area = departures.area and yearly.sex = departures.sex and yearly.age = departures.age
