-- One row per flow and year of its window, with the window's length. Patterns are taken over each `period`, and then
-- averaged: the periods are the years, or one for the whole window. `index_weight` is the year's part in the index.
-- Arrivals from the rest are loaded as moves between regions, and have their window.
-- @grain flow, year
-- @private
with windows as (
    select
        unnest(if(years.model = 'internal', ['internal', 'rest'], [years.model])) as flow,
        years.year,
        if(settings.averages_patterns, years.year, 0) as period,
        settings.index_years,
        not list_contains(settings.index_excluded_years, years.year) as is_usual
    from workings.trend_years as years
    cross join staging.settings as settings
    where years.is_observed and years.model in ('immigration', 'emigration', 'internal')
),

chosen as (
    select
        *,
        is_usual and year > max(if(is_usual, year, null)) over (partition by flow) - index_years as is_in_index
    from windows
)

select
    flow,
    year,
    period,
    count(*) over (partition by flow) as years,
    if(is_in_index, 1 / count(*) over (partition by flow, is_in_index), 0) as index_weight
from chosen
