-- One row if some cells have more departures than people, so that their rates rest on the departures.
-- @check warning estimate
select
    null::integer as year,
    format(
        'In {} cell(s), such as region {}, the year''s departures outnumber the 1 January stock. Their rate is held to 1.',
        count(*), min(format('{}, sex {}, age {}', rates.area, rates.sex, rates.age))
    ) as message
from rates.migration_rates as rates
inner join ref.regions as regions on rates.area = regions.region and regions.is_finest
where rates.flow = 'emigration' and rates.exposure > rates.population
having count(*) > 0
