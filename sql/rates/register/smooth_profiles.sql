-- One row per profile of private.rough_profiles and age that smoothing gives a value.
-- @grain profile, area, part, sex, age
-- @private
with rough as (
    select
        *,
        if(profile = 'immigration', 'arrivals', 'departures') as smoothing
    from private.rough_profiles
),

{{ smoothed(["profile", "area", "part", "sex"]) }}

select * from smoothed
