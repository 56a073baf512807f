-- One row per flow out of a region, area and sex with moves in the window: its synthetic index, and how that compares
-- with both sexes' and with the territory's (INE 2013, section 5.2 and chapter 6).
-- @column sex: M, F or all.
-- @column synthetic_index: The sum over ages of the window's mean rates.
-- @column differential: The area's synthetic index over the territory's.
with indices as (
    select
        observed.flow,
        observed.area,
        observed.sex,
        macros.exact_sum(observed.rate / years.years) as synthetic_index,
        macros.exact_sum(if(years.is_latest, observed.rate, 0)) as latest_index
    from rates.observed_migration as observed
    inner join staging.migration_years as years using (flow, year)
    group by all
)

select
    own.*,
    own.synthetic_index / both_sexes.synthetic_index as sex_differential,
    own.synthetic_index / national.synthetic_index as differential
from indices as own
inner join indices as both_sexes on own.flow = both_sexes.flow and own.area = both_sexes.area and both_sexes.sex = 'all'
cross join staging.territory as territory
left join indices as national on own.flow = national.flow and own.sex = national.sex and territory.area = national.area
