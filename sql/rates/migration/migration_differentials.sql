-- One row per flow out of a region, area, birthplace and sex with moves in the window: its synthetic index, and how
-- that compares with both sexes' and with the territory's. The ratios are those of the window's mean indices
-- (INE 2013, section 5.2 and chapter 6), or the means of each year's (INE 2022, the same), as migration.averaging says.
-- @grain flow, area, birthplace, sex
-- @column sex: M, F or all.
-- @column synthetic_index: The sum over ages of the window's mean rates.
-- @column differential: The area's synthetic index over the territory's.
with indices as (
    select
        observed.flow,
        observed.area,
        observed.birthplace,
        observed.sex,
        years.period,
        macros.exact_sum(observed.rate / years.years) as synthetic_index,
        macros.exact_sum(observed.rate * years.index_weight) as latest_index
    from rates.observed_migration as observed
    inner join workings.migration_years as years using (flow, year)
    group by all
),

counted as (
    select
        *,
        synthetic_index * count(*) over (partition by flow, area, birthplace, sex) as divisor
    from indices
)

select
    own.flow,
    own.area,
    own.birthplace,
    own.sex,
    macros.exact_sum(own.synthetic_index) as synthetic_index,
    macros.exact_sum(own.latest_index) as latest_index,
    macros.exact_sum(own.synthetic_index / both_sexes.divisor) as sex_differential,
    macros.exact_sum(own.synthetic_index / national.divisor) as differential
from indices as own
inner join counted as both_sexes using (flow, area, birthplace, period)
cross join staging.territory as territory
left join counted as national
    on
        own.flow = national.flow and own.birthplace = national.birthplace and own.sex = national.sex
        and own.period = national.period and territory.area = national.area
where both_sexes.sex = 'all'
group by all
