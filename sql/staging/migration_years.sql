-- One row per flow and year of its window, with the window's length. An area's pattern is the mean of these years.
select
    years.model as flow,
    years.year,
    count(*) over (partition by years.model) as years,
    years.year = max(years.year) over (partition by years.model) as is_latest
from staging.trend_years as years
where years.is_observed and years.model in ('immigration', 'emigration', 'internal')
