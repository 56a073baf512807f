-- One row per series and year of counted events in which some areas lack a period that lies between its first and last;
-- and one per series that leaves out a sex or some ages.
-- @check warning
with areas as (
    select
        series,
        component,
        year(start_date) as year,
        area,
        sum(end_date - start_date) as days,
        min(start_date) as first_day,
        max(end_date) as last_day
    from staging.counted_periods
    group by series, component, year(start_date), area, destination
),

lacking as (
    select distinct
        series,
        component,
        year,
        area
    from areas
    qualify days < max(last_day) over (partition by series, year) - min(first_day) over (partition by series, year)
)

select
    year,
    format(
        'The counted {} of {} lack some periods in {}, which are forecast. Load them.',
        component, year, macros.listed(area)
    ) as message
from lacking
group by series, component, year
union
select
    max(year(start_date)) as year,
    format('The counted {} of load {} leave out a sex or some ages, which are forecast.', component, load_id) as message
from staging.counted_periods
where is_partial
group by component, load_id
