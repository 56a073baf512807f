-- One row per year, area and birthplace of private.observed_fertility: the level and the timing of observed fertility.
-- @grain year, area, birthplace
-- @private
with curves as (
    select
        year,
        area,
        birthplace,
        age,
        births,
        coalesce(fertility_rate, 0) as rate,
        macros.unfixed(sum(macros.fixed(fertility_rate)) over (schedule order by age)) as reached,
        macros.unfixed(sum(macros.fixed(fertility_rate)) over schedule) as tfr
    from private.observed_fertility
    window schedule as (partition by year, area, birthplace)
),

quartiles as (
    select
        curves.year,
        curves.area,
        curves.birthplace,
        shares.share,
        arg_min(curves.age + 1 - (curves.reached - shares.share * curves.tfr) / curves.rate, curves.age) as age
    from curves
    cross join (values (0.25), (0.5), (0.75)) as shares (share)
    where curves.rate > 0 and curves.reached >= shares.share * curves.tfr
    group by all
),

timing as (
    select
        year,
        area,
        birthplace,
        median(age) as median_age_at_birth,
        max(age) - min(age) as interquartile_range
    from quartiles
    group by all
),

levels as (
    select
        year,
        area,
        birthplace,
        macros.exact_sum(births) as births,
        max(tfr) as tfr,
        macros.exact_sum(rate * (age + 0.5) / nullif(tfr, 0)) as mean_age_at_birth
    from curves
    group by all
)

select
    levels.*,
    timing.median_age_at_birth,
    timing.interquartile_range
from levels
left join timing using (year, area, birthplace)
