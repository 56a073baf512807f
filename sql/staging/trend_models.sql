-- One row per trend in use, with its input and its settings. A run names those that it uses in the variable `trends`.
with models as (
    select *
    from (
        values
        ('fertility', 'births', 'fertility', ''),
        ('fertility_calendar', 'births', 'fertility', 'calendar_'),
        ('male_share', 'births', 'fertility', ''),
        ('regional_fertility', 'regional births', 'fertility.regions', ''),
        ('mortality', 'deaths or life tables', 'mortality', ''),
        ('mortality_pattern', 'deaths or life tables', 'mortality', 'pattern_'),
        ('ax', 'deaths or life tables', 'mortality', 'ax_'),
        ('lexis', 'deaths or life tables', 'mortality', 'lexis_'),
        ('brass', 'regional deaths or life tables', 'mortality.regions', ''),
        ('immigration', 'arrivals from abroad', 'migration', ''),
        ('regional_immigration', 'regional arrivals from abroad', 'migration', ''),
        ('emigration', 'departures abroad', 'migration', ''),
        ('regional_emigration', 'regional departures abroad', 'migration', ''),
        ('internal', 'regional moves between regions', 'migration', '')
    ) as models (model, input, section, prefix)
    where coalesce(list_contains(string_split(getvariable('trends')::varchar, ','), models.model), true)
),

keys as (
    select
        models.*,
        models.section || '.' || models.prefix as stem,
        settings.document
    from models
    cross join staging.settings_document as settings
)

select
    model,
    input,
    stem || if(section = 'migration', 'min_years', 'window_years') as setting,
    (document ->> ('$.' || stem || 'window_years'))::integer as years,
    coalesce(document ->> ('$.' || stem || 'min_years'), document ->> ('$.' || stem || 'window_years'))::integer
        as min_years,
    coalesce((document ->> ('$.' || stem || 'lag_years'))::integer, 1) as lag_years,
    (document ->> ('$.' || stem || 'first_t'))::double as first_t,
    model not in ('lexis', 'male_share') as is_required
from keys
