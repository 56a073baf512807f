-- One row if some cells have more departures than people, so that their rates rest on the departures.
-- @check warning
with cells as (
    select distinct format('{}, sex {}, age {}', rates.area, rates.sex, rates.age) as cell
    from rates.migration_rates as rates
    inner join ref.regions as regions on rates.area = regions.region and regions.is_finest
    where rates.exposure > rates.population
)

select
    null::integer as year,
    format(
        'In {} cell(s), such as region {}, the year''s departures outnumber the 1 January stock, so the rate is 1.',
        count(*), min(cell)
    ) as message
from cells
having count(*) > 0
