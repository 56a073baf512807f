-- One row per trend that a run cannot do without: its window beside what its settings ask for.
select
    windows.model,
    windows.input,
    models.setting,
    windows.first_year,
    windows.last_year,
    context.year - models.lag_years as wanted_last_year,
    windows.last_year - windows.first_year + 1 < models.years as is_short,
    context.year - windows.last_year > greatest(settings.max_lag_years, models.lag_years) as is_stale
from rates.trend_windows as windows
inner join staging.trend_models as models on windows.model = models.model and models.is_required
cross join staging.context as context
cross join staging.settings as settings
