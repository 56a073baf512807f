-- One row per finest region among the few that grow most or least over a run, with its growth in per cent.
with cohorts as (
    select
        *,
        start_date = min(start_date) over () and end_date = min(end_date) over () as is_first
    from results.components
    where run_id = :run_id
),

stocks as (
    select
        region,
        sum(closing) filter (where end_date = :end_date) as closing,
        sum(opening) filter (where is_first) as opening
    from cohorts
    group by region
),

changes as (
    select
        regions.area_name,
        stocks.closing,
        stocks.closing - stocks.opening as change,
        100 * (stocks.closing - stocks.opening) / stocks.opening as growth
    from stocks
    inner join store.regions as regions on stocks.region = regions.region and stocks.region = regions.area
    where regions.run_id = :run_id and stocks.opening > 0
)

select * from changes
qualify least(row_number() over (order by growth), row_number() over (order by growth desc)) <= :ranked
order by growth desc
