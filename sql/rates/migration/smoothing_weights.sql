-- One row per kind of profile, age and age that it draws on: the whole smoothing as one matrix. First the old ages' sum
-- is spread evenly, or evenly to the taper's age and then falling to zero at 100. Then come the passes of a moving
-- average, whose window shrinks symmetrically at the ends (1, 3, 5). Mortality leaves age 0 and the open group alone.
-- @grain profile, age, source_age
-- @private
with recursive profiles as (
    select
        profiles.profile,
        if(profiles.profile = 'mortality', 1, 0) as margin,
        if(profiles.profile = 'mortality', settings.mortality_order, settings.migration_order) // 2 as reach,
        if(profiles.profile = 'mortality', settings.mortality_passes, settings.migration_passes) as passes,
        case profiles.profile
            when 'arrivals' then settings.arrivals_old_age
            when 'departures' then settings.departures_old_age
            else macros.open_age()
        end as old_age,
        settings.taper_age
    from (values ('mortality'), ('arrivals'), ('departures')) as profiles (profile)
    cross join staging.settings as settings
),

pairs as materialized (
    select
        profiles.* exclude (reach),
        ages.age::integer as age,
        sources.age::integer as source_age,
        case
            when ages.age <= profiles.taper_age or profiles.old_age = macros.open_age() then 1
            else (macros.open_age() - ages.age) / (macros.open_age() - profiles.taper_age)
        end as height,
        greatest(least(profiles.reach, ages.age - profiles.margin, macros.open_age() - profiles.margin - ages.age), 0)
            as reach
    from profiles
    cross join range(macros.open_age() + 1) as ages (age)
    cross join range(macros.open_age() + 1) as sources (age)
),

weights as (
    select
        profile,
        passes as passes_left,
        age,
        source_age,
        if(age < old_age, 1, height / macros.unfixed(sum(macros.fixed(height)) over (partition by profile, source_age)))
            as weight
    from pairs
    where least(age, old_age) = least(source_age, old_age)
    union all
    select
        weights.profile,
        weights.passes_left - 1 as passes_left,
        pairs.age,
        weights.source_age,
        macros.exact_sum(weights.weight / (2 * pairs.reach + 1)) as weight
    from weights
    inner join pairs on weights.profile = pairs.profile and weights.age = pairs.source_age
    where weights.passes_left > 0 and abs(pairs.age - pairs.source_age) <= pairs.reach
    group by all
)

select * exclude (passes_left)
from weights
where passes_left = 0
