-- One row per flow of the register in a variant: the naive estimate, which is the records received by the replayed
-- quarter's end.
with own as (
    select
        * exclude (variant, estimate, lower, upper),
        if(span = 'month', end_date - interval 1 month, macros.year_start(year(end_date - 1))) as start_date,
        make_date(left(replayed, 4)::integer, 1, 1) + to_months(3 * right(replayed, 1)::integer) as as_of
    from replayed
    where variant = :variant and span in ('month', 'year_so_far')
),

cuts as (
    select
        flow as quantity,
        month,
        known_on,
        unnest(['total', 'series', 'region', 'age']) as breakdown,
        unnest(['all', series, region, age_group::varchar]) as category,
        moves
    from moves
    union all
    select
        'net_migration' as quantity,
        month,
        known_on,
        'total' as breakdown,
        'all' as category,
        if(flow = 'emigration', -moves, moves) as moves
    from moves
    where flow != 'internal'
),

counts as (
    select
        * exclude (moves),
        sum(moves) as moves
    from cuts
    group by all
),

summed as (
    select
        own.* exclude (start_date, as_of),  -- noqa: RF02
        coalesce(sum(counts.moves), 0) as estimate
    from own
    left join counts
        on
            own.quantity = counts.quantity and own.breakdown = counts.breakdown and own.category = counts.category
            and own.start_date <= counts.month and own.end_date > counts.month and own.as_of >= counts.known_on
    group by all
)

select
    :naive as variant,
    *
from summed
