-- One row per profile of staging.rough_profiles and age that smoothing gives a value.
with rough as (
    select
        *,
        if(profile = 'immigration', 'arrivals', 'departures') as smoothing
    from staging.rough_profiles
),

{{ smoothed(["profile", "area", "part", "sex"]) }}

select * from smoothed
