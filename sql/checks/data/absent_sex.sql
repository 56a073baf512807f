-- One row per period in which an area's many births or deaths are all of one sex, as when a file has left the other
-- out.
-- @check error
with periods as (
    select
        'births' as kind,
        span,
        period,
        area,
        macros.exact_sum(male_births) as men,
        macros.exact_sum(births_with_sex) as events
    from staging.births
    group by all
    union all
    select
        'deaths' as kind,
        span,
        period,
        area,
        macros.exact_sum(if(sex = 'M', deaths, 0)) as men,
        macros.exact_sum(deaths) as events
    from staging.deaths
    group by all
)

select
    year(periods.period) as year,
    format(
        'The {} of {} in {} are all of one sex. Load both sexes in one file: a later load supersedes an earlier one.',
        periods.kind, left(periods.period::varchar, if(periods.span = 'year', 4, 7)),
        macros.listed(periods.area)
    ) as message
from periods
inner join staging.settings as settings on periods.events > 2 * settings.max_expected_absent
where periods.men in (0, periods.events)
group by periods.kind, periods.span, periods.period
