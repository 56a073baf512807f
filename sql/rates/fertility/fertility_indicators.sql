-- One row per year and area: the level and the timing of observed fertility. Quartiles are linear within a year of age.
-- @grain year, area
{# The indicators of a relation with the `keys` of a schedule, then age, births and fertility_rate. -#}
{% macro fertility_indicators(fertility, keys) -%}
with curves as (
    select
        {{ keys }},
        age,
        births,
        coalesce(fertility_rate, 0) as rate,
        macros.unfixed(sum(macros.fixed(fertility_rate)) over (schedule order by age)) as reached,
        macros.unfixed(sum(macros.fixed(fertility_rate)) over schedule) as tfr
    from {{ fertility }}
    window schedule as (partition by {{ keys }})
),

quartiles as (
    select
        {{ keys }},
        shares.share,
        arg_min(curves.age + 1 - (curves.reached - shares.share * curves.tfr) / curves.rate, curves.age) as age
    from curves
    cross join (values (0.25), (0.5), (0.75)) as shares (share)
    where curves.rate > 0 and curves.reached >= shares.share * curves.tfr
    group by all
),

timing as (
    select
        {{ keys }},
        median(age) as median_age_at_birth,
        max(age) - min(age) as interquartile_range
    from quartiles
    group by all
),

levels as (
    select
        {{ keys }},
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
left join timing using ({{ keys }})
{%- endmacro -%}

{{ fertility_indicators("rates.fertility", "year, area") }}
