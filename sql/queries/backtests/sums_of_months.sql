-- One row per figure that `monthly_moves` gives: each series, each flow and the balance, by month and for the year so
-- far. A sum that lacks a month of one of its series has no row.
with sizes as (
    select
        flow,
        count(*) as series_count
    from all_series
    group by flow
),

flows as (
    select
        flow as quantity,
        'series' as breakdown,
        series as category,
        month,
        moves
    from monthly_moves
    union all
    select
        own.flow as quantity,
        'total' as breakdown,
        'all' as category,
        own.month,
        sum(own.moves order by own.series) as moves
    from monthly_moves as own
    inner join sizes on own.flow = sizes.flow
    group by own.flow, own.month
    having count(*) = max(sizes.series_count)
),

listed as (
    select * from flows
    union all
    select
        'net_migration' as quantity,
        breakdown,
        category,
        month,
        sum(if(flows.quantity = 'emigration', -moves, moves)) as moves
    from flows
    where breakdown = 'total' and flows.quantity != 'internal'
    group by breakdown, category, month
    having count(*) = 2
),

dated as (
    select
        *,
        (month + interval 1 month)::date as end_date
    from listed
)

select
    quantity,
    'month' as span,
    breakdown,
    category,
    end_date,
    moves as value
from dated
union all
select
    quantity,
    'year_so_far' as span,
    breakdown,
    category,
    end_date,
    sum(moves) over so_far as value
from dated
window so_far as (partition by quantity, breakdown, category, year(month) order by month)
qualify count(*) over so_far = month(month)
