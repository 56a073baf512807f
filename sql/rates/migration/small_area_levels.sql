-- One row per flow out of a region and small region: how much more its people move than its lender's, over the window.
-- The level is (migrants + k) / (expected + k), with k the setting small_areas.prior_moves.
-- @grain flow, region
-- @column migrants: The region's own moves in the window.
-- @column expected: Its moves at the lender's rates by year, birthplace, sex and age.
-- @column level: What the lender's rates are multiplied by.
with borrowers as (
    select * from rates.lenders
    where lender != region
),

years as (
    select * from workings.migration_years
    where flow in ('emigration', 'internal')
),

flows as (
    select distinct flow from years
),

-- A cohort's rate applies to a part of the time lived at each of its two ages.
lent as (
    select
        observed.* exclude (age, migrants, exposure, rate),  -- noqa: RF02
        unnest([observed.age, observed.age - 1]) as age,
        unnest(if(
            settings.is_by_cohort,
            [macros.cohort_exposure(observed.age, observed.rate, 0), observed.rate / 2],
            [observed.rate, 0]
        )) as rate
    from rates.observed_migration as observed
    semi join years using (flow, year)
    cross join staging.settings as settings
    where observed.area in (select borrowers.lender from borrowers)
),

exposed as materialized (
    select
        exposures.* exclude (area, basis),  -- noqa: RF02
        borrowers.region,
        borrowers.lender as area
    from workings.person_years as exposures
    inner join borrowers on exposures.area = borrowers.region
    where exposures.year in (select years.year from years) and exposures.exposure > 0
),

expected as (
    select
        lent.flow,
        exposed.region,
        macros.exact_sum(lent.rate * exposed.exposure) as expected
    from exposed
    inner join lent using (area, year, birthplace, sex, age)
    group by all
),

own as (
    select
        totals.flow,
        totals.area as region,
        macros.exact_sum(totals.migrants) as migrants
    from rates.migration_totals as totals
    semi join years using (flow, year)
    group by all
)

select
    flows.flow,
    borrowers.region,
    coalesce(own.migrants, 0) as migrants,
    coalesce(expected.expected, 0) as expected,
    (coalesce(own.migrants, 0) + settings.prior_moves) / (coalesce(expected.expected, 0) + settings.prior_moves)
        as level
from borrowers
cross join flows
left join expected on flows.flow = expected.flow and borrowers.region = expected.region
left join own on flows.flow = own.flow and borrowers.region = own.region
cross join staging.settings as settings
