-- One row per series, nationality, sex, origin, destination and age with records in the series' share window.
with windows as (
    select
        rules.*,
        windows.first_day,
        windows.last_day
    from staging.share_windows as windows
    inner join staging.series_rules as rules on windows.series = rules.series
)

select
    windows.series,
    windows.flow,
    if(moves.is_national, 'national', 'foreign') as nationality,
    moves.sex,
    coalesce(moves.origin, 'abroad') as origin,
    coalesce(moves.destination, 'abroad') as destination,
    least(
        year(moves.move_date) - year(moves.birth_date) - (
            month(moves.move_date) * 100 + day(moves.move_date) < month(moves.birth_date) * 100 + day(moves.birth_date)
        )::integer,
        100
    )::integer as age,
    sum(moves.weight)::bigint as registered
from staging.variations as moves
inner join windows using (type, route, is_national)
where
    moves.move_date between windows.first_day and windows.last_day
    -- A move is never after its event, so this loses nothing, and the scan can skip the old records.
    and moves.event_date >= (select min(earliest.first_day) from windows as earliest)
group by all
