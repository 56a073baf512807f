{#
The CTE `shared_out`: for each of the `keys`, age and place, the place's `share`. The CTE `moves` has the keys, then
`period`, `place`, `age` and a positive `value`. Each period's shares are those of the ages that workings.share_weights
gives for `profile`, and the periods are then averaged. An age with no moves takes the shares of all ages.
#}
{% macro shared_out(keys, profile) -%}
{% set columns = keys | join(", ") -%}
key_ids as (
    select
        {{ columns }},
        row_number() over (order by {{ columns }}) as key_id
    from moves
    group by {{ columns }}
),

numbered as (
    select
        key_ids.key_id,
        moves.period,
        moves.place,
        moves.age as source_age,
        moves.value
    from moves
    inner join key_ids using ({{ columns }})
),

source_totals as (
    select
        key_id,
        period,
        source_age,
        macros.exact_sum(value) as total
    from numbered
    group by all
),

drawn as (
    select
        source_totals.*,
        weights.age,
        weights.weight
    from source_totals
    inner join workings.share_weights as weights using (source_age)
    where weights.profile = '{{ profile }}'
),

divisors as (
    select
        key_id,
        period,
        age,
        macros.exact_sum(total * weight) * count(*) over (partition by key_id, age) as divisor
    from drawn
    group by key_id, period, age
),

factors as materialized (
    select
        drawn.* exclude (total, weight),
        drawn.weight / divisors.divisor as factor
    from drawn
    inner join divisors using (key_id, period, age)
),

overall as (
    select
        key_id,
        place,
        macros.exact_sum(value) / macros.unfixed(sum(sum(macros.fixed(value))) over (partition by key_id)) as share
    from numbered
    group by key_id, place
),

shares as (
    select
        numbered.key_id,
        numbered.place,
        factors.age,
        macros.share_sum(numbered.value * factors.factor) as share
    from numbered
    inner join factors using (key_id, period, source_age)
    group by all
    union all
    select
        overall.key_id,
        overall.place,
        every_age.age::integer as age,
        overall.share
    from overall
    cross join range(macros.open_age() + 1) as every_age (age)
    anti join divisors on overall.key_id = divisors.key_id and every_age.age = divisors.age
),

shared_out as (
    select * exclude (key_id)
    from key_ids
    inner join shares using (key_id)
)
{%- endmacro %}
