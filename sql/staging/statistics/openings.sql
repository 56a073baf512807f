-- One row per 1 January whose stock is a run's and not a loaded one: that of the variable `opening_run` in the year in
-- hand, and otherwise the published fourth quarter's where none is loaded. It must have all the finest regions.
-- @grain date
with published as (
    select
        run_id,
        macros.year_start(year(last_month) + 1) as date
    from staging.official_estimates
    where month(last_month) = 12
),

loaded as (
    select coverage.date
    from staging.coverage as coverage
    inner join staging.regions as regions on coverage.region = regions.region
    where coverage.kind = 'population' and (regions.is_finest or getvariable('is_national')::boolean)
),

outdated as (
    select published.run_id
    from published
    cross join staging.regions as regions
    anti join store.regions as own on published.run_id = own.run_id and regions.region = own.region
    where regions.is_finest
)

select
    getvariable('opening_run')::integer as run_id,
    first_month as date
from staging.context
where getvariable('opening_run') is not null
union all
select
    published.run_id,
    published.date
from published
cross join staging.context as context
anti join loaded on published.date = loaded.date
anti join outdated on published.run_id = outdated.run_id
where
    (not context.is_bounded or published.date <= context.first_month)
    and year(published.date) >= coalesce(getvariable('first_year')::integer, 0)
    and (getvariable('opening_run') is null or published.date != context.first_month)
