-- One row per flow, end of a quarter whose total is among the outcomes, and region or age group: the register's moves
-- of the year so far.
with ends as (
    select
        quantity,
        end_date
    from outcomes
    where span = 'year_so_far' and breakdown = 'total' and month(end_date) % 3 = 1
)

select
    ends.quantity,
    'year_so_far' as span,
    if(grouping(moves.region) = 0, 'region', 'age') as breakdown,
    coalesce(moves.region, moves.age_group::varchar) as category,
    ends.end_date,
    sum(moves.moves) as value
from moves
inner join ends
    on moves.flow = ends.quantity and year(moves.month) = year(ends.end_date - 1) and moves.month < ends.end_date
group by ends.quantity, ends.end_date, grouping sets ((moves.region), (moves.age_group))
having grouping(moves.region) = 1 or moves.region is not null
