-- One row per kind of event of which the whole window has none, so that there is no schedule to project.
-- @check error trends
with empty as (
    select 'births' as events
    from rates.regional_fertility_trend
    having count(*) > 0 and not exists (select 1 from staging.fertility_base)
    union all
    select 'births' as events
    from staging.fertility_calendar
    having count(*) > 0 and count(calendar) = 0
    union all
    select if(sex = 'M', 'deaths of men', 'deaths of women') as events
    from rates.mortality_trend
    where ax is null
    union all
    select if(sex = 'M', 'deaths of men', 'deaths of women') as events
    from staging.mortality_pattern
    where ax is null
)

select distinct
    null::integer as year,
    format('There are no {} in the years of the trend, so nothing can be projected. Load them.', events) as message
from empty
