-- One row per flow, region, nationality, sex and age with moves: the year so far, raised to a whole year. The region is
-- the one arrived in for immigration, and the one left otherwise.
select
    shares.flow,
    if(shares.flow = 'immigration', shares.destination, shares.origin) as region,
    shares.nationality,
    shares.sex,
    shares.age,
    macros.exact_sum(shares.migrants) * 12 / max(context.months) as migrants
from rates.migration_shares as shares
cross join staging.context as context
group by all
