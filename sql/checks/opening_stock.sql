-- One row if the regions have no stock on 1 January of the year.
-- @check error estimate
select
    context.year,
    format(
        'The population by region on {} is not loaded, and the estimate starts from it. Load it with: {}',
        context.first_month, 'padron load population FILE'
    ) as message
from staging.context as context
where not exists (
    select 1
    from staging.coverage as coverage
    inner join ref.regions as regions on coverage.region = regions.region
    where coverage.kind = 'population' and coverage.date = context.first_month and regions.is_finest
)
