-- One row per publication up to the variable `vintage`, or that the run in `seen_by` saw. Current are each quarter's
-- latest, and each scenario's latest in the latest edition of a method and territory.
-- @grain vintage
with seen as (
    select coalesce(getvariable('vintage')::integer, max(seen_vintage), 2147483647) as last_vintage
    from store.runs
    where run_id = getvariable('seen_by')::integer
),

territories as (
    select distinct
        run_id,
        area as territory
    from store.regions
    where level = 0
),

known as (
    select
        publications.*,
        runs.kind,
        runs.method,
        runs.scenario,
        runs.period,
        territories.territory,
        left(runs.period, 4)::integer as year
    from store.publications as publications
    inner join store.runs as runs on publications.run_id = runs.run_id
    inner join territories on publications.run_id = territories.run_id
    inner join seen on publications.vintage <= seen.last_vintage
)

select
    *,
    if(
        kind = 'estimate',
        vintage = max(vintage) over (partition by kind, period),
        year = max(year) over (partition by kind, method, territory)
        and vintage = max(vintage) over (partition by kind, method, territory, year, scenario)
    ) as is_current
from known
