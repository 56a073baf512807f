-- One row per trend and year from the start of its window to the last year projected, with the year's time index. The
-- window's excluded years have no row.
-- @grain model, year
-- @private
with years as (
    select
        windows.*,
        unnest(generate_series(windows.first_year, context.last_year))::integer as year
    from rates.trend_windows as windows
    cross join staging.context as context
)

select
    model,
    year,
    year - first_year + first_t as t,
    year <= last_year as is_observed
from years
where year > last_year or not list_contains(excluded_years, year)
