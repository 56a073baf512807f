-- One row per input that the settings need by birthplace or by birth order, and that has years loaded without it.
-- @check error
with needed as (
    select distinct
        years.model,
        years.year
    from workings.trend_years as years
    where years.is_observed
),

stock_years as (
    select unnest([year, year + 1]) as year
    from needed
    where model in ('fertility_calendar', 'regional_fertility', 'emigration', 'internal')
    union
    select year from staging.context
),

stocks as (
    select
        date,
        area
    from staging.stocks
    where age = 0 and year(date) in (select stock_years.year from stock_years)
    group by all
    having bool_and(birthplace = 'all')
),

unsplit as (
    select
        'population' as kind,
        'birthplace' as split,
        year(date) as year
    from stocks
    union
    select
        'births' as kind,
        if(needed.model like '%order%', 'birth_order', 'mother_birthplace') as split,
        births.year
    from staging.birth_details as births
    inner join needed on births.year = needed.year
    where
        needed.model in ('fertility_calendar', 'regional_fertility') and births.birthplace is null
        or needed.model like '%order%' and births.birth_order is null
    union
    select
        'migration' as kind,
        'birthplace' as split,
        moves.year
    from staging.area_migration as moves
    semi join workings.migration_years using (flow, year)
    where moves.birthplace is null and moves.migrants > 0
)

select
    null::integer as year,
    format(
        'The {} table of {} has no {}, and the method needs it. Load it with that column, or set {}.',
        unsplit.kind, string_agg(unsplit.year, ', ' order by unsplit.year), unsplit.split,
        if(unsplit.split = 'birth_order', 'fertility.orders.first_t_by_order to one number', 'by_birthplace to false')
    ) as message
from unsplit
cross join staging.settings as settings
where if(unsplit.split = 'birth_order', len(settings.first_t_by_order) > 1, settings.by_birthplace)
group by unsplit.kind, unsplit.split
