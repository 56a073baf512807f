-- One row per period, kind and sex in which an area has no rows at an age though the ages beside it have many events.
-- An absent row counts as zero, so a file with ages left out, or in groups, would otherwise pass unseen.
-- @check error
with events as (
    select * from staging.events
),

neighbours as (
    select
        events.* exclude (age),
        unnest([events.age - 1, events.age + 1]) as age
    from events
    inner join staging.settings as settings on events.events > settings.max_expected_absent
    -- Deaths fall so steeply after the first year that it says nothing of the second.
    where events.age > 0
),

absent as (
    select
        neighbours.kind,
        neighbours.span,
        neighbours.period,
        neighbours.area,
        neighbours.sex,
        neighbours.age,
        macros.exact_sum(neighbours.events) / 2 as expected
    from neighbours
    anti join events using (kind, span, period, area, sex, age)
    cross join staging.settings as settings
    where
        neighbours.kind = 'deaths' and neighbours.age <= macros.open_age()
        or neighbours.age between greatest(settings.first_fertile_age, 15) and least(settings.last_fertile_age, 49)
    group by all
)

select
    year(absent.period) as year,
    format(
        'The {} of {} in {} have no rows for {} aged {}, where about {:.0f} are expected. Load every age, 0 if true.',
        absent.kind, left(absent.period::varchar, if(absent.span = 'year', 4, 7)), absent.area,
        if(absent.sex = 'M', 'men', 'women'), absent.age, absent.expected
    ) as message
from absent
inner join staging.settings as settings on absent.expected > settings.max_expected_absent
qualify row_number() over (
    partition by absent.kind, absent.span, absent.period, absent.sex
    order by absent.expected desc, absent.area asc, absent.age asc
) = 1
