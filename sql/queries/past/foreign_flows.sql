-- One row per flow across an area's border and year: the migrants of the yearly tables.
with flows as (
    select * from rates.migration_totals
    where area = :area and flow != 'internal'
    -- For a part of the territory, a year that lacks its moves with the rest is incomplete.
    qualify bool_or(flow = 'rest') over (partition by year) = bool_or(flow = 'rest') over ()
)

select
    if(flow = 'rest', 'immigration', flow) as name,
    year,
    macros.exact_sum(migrants) as value
from flows
group by all
