-- One row per age with a value in each profile that is to be smoothed: the arrivals in a region by nationality, the
-- rates out of an area, and the rates between two regions.
select
    flow as profile,
    region as area,
    nationality as part,
    sex,
    age,
    migrants as value
from staging.regional_moves
where flow = 'immigration'
union all
select
    'calendar' as profile,
    area,
    flow as part,
    sex,
    age,
    rate as value
from rates.migration_rates
where rate > 0
union all
select
    'pair' as profile,
    shares.origin as area,
    shares.destination as part,
    shares.sex,
    shares.age,
    macros.exact_sum(shares.migrants / origins.exposure) * 12 / max(context.months) as value
from rates.migration_shares as shares
inner join rates.migration_rates as origins
    on shares.flow = origins.flow and shares.origin = origins.area and shares.sex = origins.sex and shares.age = origins.age
cross join staging.context as context
where shares.flow = 'internal' and shares.migrants > 0
group by all
