-- One row per date with a loaded total of the population, for the whole area and each finest region, where no stock
-- gives that outcome already.
with totals as (
    select
        'population' as quantity,
        'stock' as span,
        if(figures.area = :area, 'total', 'region') as breakdown,
        if(figures.area = :area, 'all', figures.area) as category,
        figures.date as end_date,
        arg_max(figures.population, figures.load_id) as value
    from staging.known_totals as figures
    inner join ref.regions as regions on figures.area = regions.region
    where
        not figures.is_stock and (figures.area = :area or regions.is_finest)
        and figures.last_age - figures.first_age = macros.open_age()
        and figures.sex is null and figures.birthplace is null
    group by all
)

select totals.*
from totals
anti join outcomes using (quantity, span, breakdown, category, end_date)
