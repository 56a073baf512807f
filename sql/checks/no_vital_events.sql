-- One row per kind of event of which the whole window has none, so that there is no schedule to project.
-- @check error estimate
with empty as (
    select 'births' as events
    from rates.fertility_trend
    having count(*) > 0 and not exists (select 1 from staging.fertility_base)
    union all
    select if(sex = 'M', 'deaths of men', 'deaths of women') as events
    from rates.mortality_trend
    where ax is null
)

select distinct
    null::integer as year,
    format('There are no {} in the years of the trend, so nothing can be projected. Load them.', events) as message
from empty
