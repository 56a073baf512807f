-- One row per kind of share by age, age and age whose moves count towards it: itself, those of its group, or those
-- that the smoothing draws on.
-- @grain profile, age, source_age
-- @private
with rules as (
    select
        'departures' as profile,
        destination_rule = 'smoothed' as is_smoothed,
        if(destination_rule = 'life_stages', life_stages, generate_series(1, macros.open_age())) as first_ages
    from staging.settings
    union all
    select
        'arrivals' as profile,
        arrival_rule = 'smoothed' as is_smoothed,
        generate_series(arrival_group_years, macros.open_age(), arrival_group_years) as first_ages
    from staging.settings
),

age_groups as (
    select
        rules.profile,
        ages.age::integer as age,
        len(list_filter(rules.first_ages, lambda first_age: first_age <= ages.age)) as age_group  -- noqa: RF02
    from rules
    cross join range(macros.open_age() + 1) as ages (age)
    where not rules.is_smoothed
)

select
    weights.profile,
    weights.age,
    weights.source_age,
    weights.weight
from workings.smoothing_weights as weights
inner join rules on weights.profile = rules.profile and rules.is_smoothed
where weights.weight > 0
union all
select
    own.profile,
    own.age,
    members.age as source_age,
    1 as weight
from age_groups as own
inner join age_groups as members using (profile, age_group)
