-- One row per series and month that the register knows in full, which the two lists give in pairs: its moves.
with known as (
    select
        unnest(:series::varchar[]) as series,
        macros.month_start(unnest(:month_numbers::integer[])) as month
),

totals as (
    select
        series,
        month,
        sum(moves) as moves
    from moves
    group by all
)

select
    all_series.flow,
    known.series,
    known.month,
    coalesce(totals.moves, 0) as moves
from known
inner join all_series using (series)
left join totals using (series, month)
where year(known.month) between :first_year and :last_year
