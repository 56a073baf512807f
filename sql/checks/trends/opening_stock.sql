-- One row if the regions, or for a national run the territory, have no stock on 1 January of the year in hand.
-- @check error
with needed as (
    select region
    from ref.regions
    where if(getvariable('is_national')::boolean, parent is null, is_finest)
),

loaded as (
    select count(*) as cells
    from staging.population as stocks
    inner join needed on stocks.area = needed.region
    inner join staging.context as context on stocks.date = context.first_month
)

select
    context.year,
    format(
        'The population {}on {} is not loaded, and the run starts from it. Load it with padron load population FILE, '
        || 'or publish the fourth quarter before.',
        if(getvariable('is_national')::boolean, '', 'by region '), context.first_month
    ) as message
from staging.context as context
inner join loaded on loaded.cells = 0
