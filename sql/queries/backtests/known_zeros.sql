-- One row per replayed region or age group with no records, in a period whose other moves are known: it had no moves.
select distinct
    replayed.quantity,
    replayed.span,
    replayed.breakdown,
    replayed.category,
    replayed.end_date,
    0 as value
from replayed
anti join outcomes using (quantity, span, breakdown, category, end_date)
semi join outcomes as known using (quantity, span, breakdown, end_date)
where replayed.span = 'year_so_far' and replayed.breakdown in ('region', 'age')
