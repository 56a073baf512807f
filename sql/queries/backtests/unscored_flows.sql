-- One row per flow whose total has no outcome in some replayed periods, with those periods.
select
    replayed.quantity,
    string_agg(distinct replayed.replayed, ', ' order by replayed.replayed) as periods
from replayed
anti join outcomes using (quantity, span, breakdown, category, end_date)
where replayed.span = 'year_so_far' and replayed.breakdown = 'total' and replayed.quantity != 'net_migration'
group by replayed.quantity
order by replayed.quantity
