-- One row per trend: the years that it is fitted on. A window ends in the latest year loaded before the current one.
-- @column model: The trend: fertility, regional_fertility, mortality, ax, brass or lexis.
-- @column input: The data that the trend needs.
-- @column setting: The setting that gives the window's length.
with models as (
    select
        unnest(
            [
                ('fertility', 'births', 'fertility.window_years', fertility_years, fertility_first_t),
                (
                    'regional_fertility', 'regional births', 'fertility.regions.window_years',
                    regional_fertility_years, regional_fertility_first_t
                ),
                ('mortality', 'deaths or life tables', 'mortality.window_years', mortality_years, mortality_first_t),
                ('ax', 'deaths or life tables', 'mortality.ax_window_years', ax_years, ax_first_t),
                (
                    'brass', 'regional deaths or life tables', 'mortality.regions.window_years',
                    brass_years, brass_first_t
                ),
                ('lexis', 'deaths or life tables', 'mortality.lexis_window_years', lexis_years, null)
            ]
        ) as spec
    from staging.settings
),

windows as (
    select
        spec[1] as model,
        spec[2] as input,
        spec[3] as setting,
        spec[4] as years,
        spec[5] as first_t
    from models
),

latest as (
    select
        input,
        max(year) as year
    from staging.input_years
    group by input
)

select
    windows.model,
    windows.input,
    windows.setting,
    coalesce(latest.year, context.year - 1) - windows.years + 1 as first_year,
    coalesce(latest.year, context.year - 1) as last_year,
    windows.first_t
from windows
left join latest on windows.input = latest.input
cross join staging.context as context
