-- One row per profile of staging.rough_profiles and age that smoothing gives a value, rescaled to the profile's former
-- sum. The rescaling comes first, on the few rough rows: how much of each age's value the weights keep is known.
with weights as (
    select
        *,
        macros.unfixed(sum(macros.fixed(weight)) over (partition by profile, source_age)) as kept
    from staging.smoothing_weights
),

rough as (
    select
        rough.*,
        weights.profile as smoothing,
        dense_rank() over (order by rough.profile, rough.area, rough.part, rough.sex) as profile_id,
        weights.kept
    from staging.rough_profiles as rough
    inner join weights
        on
            weights.profile = if(rough.profile = 'immigration', 'arrivals', 'departures')
            and rough.age = weights.source_age and rough.age = weights.age
    where rough.value > 0
),

profiles as (
    select
        profile_id,
        profile,
        area,
        part,
        sex,
        macros.exact_sum(value) as total,
        macros.exact_sum(value) / macros.exact_sum(value * kept) as scale
    from rough
    group by all
),

smoothed as (
    select
        rough.profile_id,
        weights.age,
        macros.exact_sum(rough.value * weights.weight) as value
    from rough
    inner join weights on rough.smoothing = weights.profile and rough.age = weights.source_age
    group by all
)

select
    profiles.profile,
    profiles.area,
    profiles.part,
    profiles.sex,
    smoothed.age,
    smoothed.value * profiles.scale as value,
    profiles.total
from smoothed
inner join profiles on smoothed.profile_id = profiles.profile_id
