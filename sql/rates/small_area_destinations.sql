-- One row per small region and destination: its share of the window's moves to other regions, of every birthplace, sex
-- and age together.
-- @column share: The destination's share; an origin sums to 1.
with pairs as (
    select
        moves.region as origin,
        moves.destination,
        sum(macros.fixed(moves.migrants)) as migrants
    from staging.migration as moves
    semi join staging.migration_years using (flow, year)
    inner join rates.lenders as lenders on moves.region = lenders.region and lenders.lender != lenders.region
    where moves.flow = 'internal' and moves.migrants > 0
    group by all
)

select
    origin,
    destination,
    macros.unfixed(migrants) / macros.unfixed(sum(migrants) over (partition by origin)) as share
from pairs
