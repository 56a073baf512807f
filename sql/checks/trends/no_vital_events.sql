-- One row per kind of event of which the whole window has none, so that there is no schedule to project.
-- @check error
with empty as (
    select trend.birthplace as people
    from rates.regional_fertility_trend as trend
    anti join workings.fertility_base using (birthplace)
    union all
    select birthplace as people
    from workings.fertility_calendar
    where calendar is null
    union all
    select sex as people
    from rates.mortality_trend
    where ax is null
    union all
    select sex as people
    from workings.mortality_pattern
    where ax is null
)

select distinct
    null::integer as year,
    format(
        'There are no {} in the years of the trend, so nothing can be projected. Load them.',
        case people
            when 'M' then 'deaths of men'
            when 'F' then 'deaths of women'
            when 'all' then 'births'
            else 'births to ' || people || '-born women'
        end
    ) as message
from empty
