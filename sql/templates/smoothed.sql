{#
The profiles of the CTE `rough`, smoothed over ages and rescaled to their former sums: one row per profile and age that
gets a value, with the profile's `total`. `rough` has the `keys`, then `smoothing` (a profile of
workings.smoothing_weights), `age` and `value`. The rescaling is found on the few rough rows, since it is known how much
of each age's value the weights keep.
#}
{% macro smoothed(keys) -%}
weights as (
    select
        *,
        macros.unfixed(sum(macros.fixed(weight)) over (partition by profile, source_age)) as kept
    from workings.smoothing_weights
),

numbered as (
    select
        rough.*,
        dense_rank() over (order by rough.{{ keys | join(", rough.") }}) as profile_id,
        weights.kept
    from rough
    inner join weights on rough.smoothing = weights.profile and rough.age = weights.source_age
    where rough.value > 0 and weights.age = weights.source_age
),

profiles as (
    select
        * exclude (smoothing, age, value, kept),
        macros.exact_sum(value) as total,
        macros.exact_sum(value) / macros.exact_sum(value * kept) as scale
    from numbered
    group by all
),

spread as (
    select
        numbered.profile_id,
        weights.age,
        macros.exact_sum(numbered.value * weights.weight) as value
    from numbered
    inner join weights on numbered.smoothing = weights.profile and numbered.age = weights.source_age
    group by all
),

smoothed as (
    select
        profiles.* exclude (profile_id, scale),
        spread.age,
        spread.value * profiles.scale as value
    from spread
    inner join profiles on spread.profile_id = profiles.profile_id
)
{%- endmacro %}
