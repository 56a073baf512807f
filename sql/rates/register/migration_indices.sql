-- One row per flow out of a region, area and sex: the sum of this year's rates by age, and how it compares with the
-- territory's (INE 2012, section 5.2.2). An absent row is zero.
-- @grain flow, area, sex
-- @column differential: The area's synthetic index over the territory's.
with indices as (
    select
        flow,
        area,
        sex,
        macros.exact_sum(rate) as synthetic_index
    from rates.migration_rates
    group by all
)

select
    own.*,
    own.synthetic_index / nullif(national.synthetic_index, 0) as differential
from indices as own
inner join indices as national on own.flow = national.flow and own.sex = national.sex
inner join staging.territory as territory on national.area = territory.area
