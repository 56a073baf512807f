-- One row per small region and destination: its share of the window's moves to other regions, of every birthplace, sex
-- and age together. A region that nobody left has one destination: the commonest among those with the same lender.
-- @grain origin, destination
-- @column share: The destination's share; an origin sums to 1.
with borrowers as (
    select * from rates.lenders
    where lender != region
),

pairs as (
    select
        borrowers.lender,
        moves.region as origin,
        moves.destination,
        sum(macros.fixed(moves.migrants)) as migrants
    from staging.migration as moves
    semi join workings.migration_years using (flow, year)
    inner join borrowers on moves.region = borrowers.region
    where moves.flow = 'internal' and moves.migrants > 0
    group by all
),

-- Two, since the first may be the region itself.
commonest as (
    select
        lender,
        destination,
        row_number() over (partition by lender order by sum(migrants) desc, destination asc) as place
    from pairs
    group by lender, destination
    qualify place <= 2
)

select
    origin,
    destination,
    macros.unfixed(migrants) / macros.unfixed(sum(migrants) over (partition by origin)) as share
from pairs
union all
select
    borrowers.region as origin,
    arg_min(commonest.destination, commonest.place) as destination,
    1 as share
from borrowers
inner join commonest on borrowers.lender = commonest.lender and borrowers.region != commonest.destination
anti join pairs on borrowers.region = pairs.origin
group by borrowers.region
