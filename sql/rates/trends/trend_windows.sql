-- One row per trend: the years that it rests on. A window ends in the latest year loaded that is far enough before the
-- one in hand, and not excluded. One whose settings have min_years may be as short as that.
-- @grain model
-- @column model: The trend, such as fertility, regional_fertility, mortality, e0, brass or emigration.
-- @column input: The data that the trend needs.
with latest as (
    select
        models.model,
        models.input,
        models.years,
        models.min_years,
        models.first_t,
        models.excluded_years,
        coalesce(max(loaded.year), max(context.year - models.lag_years)) as last_year,
        min(loaded.year) as first_loaded
    from workings.trend_models as models
    cross join staging.context as context
    left join staging.input_years as loaded
        on
            models.input = loaded.input and loaded.year <= context.year - models.lag_years
            and not list_contains(models.excluded_years, loaded.year)
    group by all
)

select
    model,
    input,
    greatest(last_year - years + 1, least(first_loaded, last_year - min_years + 1)) as first_year,
    last_year,
    first_t,
    excluded_years
from latest
