-- One row per finest region, birthplace and mother's age: the observed calendar that the Gompertz model starts from.
-- It is the latest of the window in which the region's lender had births, else the territory's.
-- @grain region, birthplace, age
-- @private
with choices as (
    select
        lenders.region,
        lenders.lender,
        unnest([lenders.lender, territory.area]) as area
    from rates.lenders as lenders
    cross join staging.territory as territory
),

candidates as (
    select
        regions.region,
        indicators.area,
        indicators.birthplace,
        indicators.year,
        indicators.tfr,
        indicators.interquartile_range
    from choices as regions
    inner join workings.fertility_timing as indicators on regions.area = indicators.area
    inner join staging.birthplaces as birthplaces on indicators.birthplace = birthplaces.birthplace
    inner join workings.trend_years as years
        on years.model = 'regional_fertility' and indicators.year = years.year and years.is_observed
    where indicators.tfr > 0
    qualify row_number() over (
        partition by regions.region, indicators.birthplace
        order by indicators.area != regions.lender asc, indicators.year desc
    ) = 1
)

select
    candidates.region,
    candidates.birthplace,
    fertility.age,
    coalesce(fertility.fertility_rate, 0) / candidates.tfr as calendar,
    candidates.interquartile_range
from candidates
inner join workings.observed_fertility as fertility using (area, birthplace, year)
