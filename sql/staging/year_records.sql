-- One row per flow, ends, sex, birth year and countries with records of moves in the year in hand.
-- @inline
select
    rules.flow,
    coalesce(moves.origin, 'abroad') as origin,
    coalesce(moves.destination, 'abroad') as destination,
    moves.sex,
    greatest(year(moves.birth_date), context.year - 100)::integer as birth_year,
    if(moves.is_national, 'national', 'foreign') as nationality,
    moves.nationality_country,
    moves.birth_country,
    if(rules.flow = 'internal', null, moves.other_country) as other_country,
    sum(moves.weight)::bigint as registered
from staging.variations as moves
inner join staging.series_rules as rules using (type, route, is_national)
inner join staging.context as context on year(moves.move_date) = context.year
-- A move is never after its event, so this loses nothing, and the scan can skip the old records.
where moves.event_date >= (select earliest.first_month from staging.context as earliest)
group by all
