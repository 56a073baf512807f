-- One row per year in which the 1 January stock of some areas changes more than is plausible.
-- @check warning
with totals as (
    select
        year(date) as year,
        area,
        macros.exact_sum(population) as population
    from staging.population
    where macros.is_year_start(date)
    group by all
)

select
    closing.year,
    format(
        'From 1 January {} to {}, the population of {} area(s) changes by over {:g}%, such as {} ({:.0f} to {:.0f}).',
        closing.year - 1, closing.year, count(*), 100 * max(settings.max_yearly_change), min(closing.area),
        arg_min(opening.population, closing.area), arg_min(closing.population, closing.area)
    ) as message
from totals as opening
inner join totals as closing on opening.year + 1 = closing.year and opening.area = closing.area
cross join staging.settings as settings
where
    greatest(opening.population, closing.population) >= settings.min_population
    and abs(closing.population - opening.population) > settings.max_yearly_change * opening.population
group by closing.year
