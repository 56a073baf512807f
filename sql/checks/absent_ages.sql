-- One row per year, kind and sex in which the whole territory has no rows at ages that usually have many events. An
-- absent row counts as zero, so a file that left ages or a sex out would otherwise pass unseen.
-- @check error data
with events as (
    select
        'births' as kind,
        span,
        year,
        area,
        'to mothers' as people,
        age,
        births as events
    from staging.births
    union all
    select
        'deaths' as kind,
        span,
        year,
        area,
        if(sex = 'M', 'of men', 'of women') as people,
        age,
        deaths as events
    from staging.deaths
),

national as (
    select events.*
    from events
    inner join staging.territory as territory on events.area = territory.area
    where events.span = 'year'
),

years as (
    select distinct
        kind,
        year
    from national
),

neighbours as (
    select
        years.kind,
        years.year,
        national.people,
        national.age,
        min(national.events) as expected
    from years
    inner join national on years.kind = national.kind and abs(years.year - national.year) <= 1
    group by all
    having not bool_or(years.year = national.year)
)

select
    neighbours.year,
    format(
        'The {} of {} have no rows {} aged {}, where about {:.0f} are expected. Load the year whole, with 0 if true.',
        neighbours.kind, neighbours.year, neighbours.people,
        if(count(*) > 1, min(neighbours.age) || ' to ', '') || max(neighbours.age), sum(neighbours.expected)
    ) as message
from neighbours
cross join staging.settings as settings
where neighbours.expected > 2 * settings.max_expected_absent
group by neighbours.kind, neighbours.year, neighbours.people
