-- One row per year with births or deaths at ages where their region has nobody, so that they enter no rate of its own.
-- @check warning
with cells as (
    select
        'births' as kind,
        year,
        area,
        'F' as sex,
        age,
        births as events
    from rates.fertility
    where exposure = 0 and births > 0
    union all
    select
        'deaths' as kind,
        year,
        area,
        sex,
        age,
        deaths as events
    from rates.mortality
    where exposure = 0 and deaths > 0
)

select
    cells.year,
    format(
        'In {}, {:.6g} {} fall at ages where their region has no population, first in region {}. They give it no rate.',
        cells.year, macros.exact_sum(cells.events), cells.kind,
        min(format('{}, sex {}, age {}', cells.area, cells.sex, cells.age))
    ) as message
from cells
inner join ref.regions as regions on cells.area = regions.region and regions.is_finest
group by cells.year, cells.kind
