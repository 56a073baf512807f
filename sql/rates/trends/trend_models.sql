-- One row per trend in use, with its input and its settings. A run names those that it uses in the variable `trends`.
-- A shock's trends are the usual ones with no year excluded.
-- @grain model
-- @private
with models as (
    select models.*
    from (
        values
        ('fertility', 'births', 'fertility', ''),
        ('fertility_calendar', 'births', 'fertility', 'calendar_'),
        ('order_fertility', 'births', 'fertility.orders', ''),
        ('male_share', 'births', 'fertility', ''),
        ('regional_fertility', 'regional births', 'fertility.regions', ''),
        ('regional_order_fertility', 'regional births', 'fertility.orders', ''),
        ('mortality', 'deaths or life tables', 'mortality', ''),
        ('mortality_pattern', 'deaths or life tables', 'mortality', 'pattern_'),
        ('e0', 'deaths or life tables', 'mortality.logistic', ''),
        ('shock_e0', 'deaths or life tables', 'mortality.logistic', ''),
        ('ax', 'deaths or life tables', 'mortality', 'ax_'),
        ('lexis', 'deaths or life tables', 'mortality', 'lexis_'),
        ('brass', 'regional deaths or life tables', 'mortality.regions', ''),
        ('shock_brass', 'regional deaths or life tables', 'mortality.regions', ''),
        ('regional_pattern', 'regional deaths or life tables', 'mortality', 'pattern_'),
        ('immigration', 'arrivals from abroad', 'migration', ''),
        ('regional_immigration', 'regional arrivals from abroad', 'migration', ''),
        ('emigration', 'departures abroad', 'migration', ''),
        ('regional_emigration', 'regional departures abroad', 'migration', ''),
        ('internal', 'regional moves between regions', 'migration', '')
    ) as models (model, input, section, prefix)
    where coalesce(list_contains(getvariable('trends')::varchar[], models.model), true)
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
    stem || 'window_years' as window_setting,
    stem || if(json_exists(document, '$.' || stem || 'min_years'), 'min_years', 'window_years') as setting,
    (document ->> ('$.' || window_setting))::integer as years,
    (document ->> ('$.' || setting))::integer as min_years,
    coalesce((document ->> ('$.' || stem || 'lag_years'))::integer, 1) as lag_years,
    coalesce((document ->> ('$.' || stem || 'first_t'))::double, if(model = 'lexis', 1, null)) as first_t,
    if(
        section like 'mortality%' and model != 'lexis' and model not like 'shock%',
        (document -> '$.mortality.excluded_years')::integer[],
        []
    ) as excluded_years,
    model not in ('lexis', 'male_share') as is_required
from keys
