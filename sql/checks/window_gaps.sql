-- One row per input that lacks years of a trend's window.
-- @check error estimate
with needed as (
    select
        windows.*,
        unnest(generate_series(windows.first_year, windows.last_year)) as year
    from rates.trend_windows as windows
    cross join staging.context as context
    cross join staging.settings as settings
    -- A window that ends too early is reported as that.
    where windows.model != 'lexis' and context.year - windows.last_year <= settings.max_lag_years
),

observed as (
    select distinct
        'births' as input,
        year,
        area
    from rates.fertility_indicators
    union all
    select distinct
        'deaths or life tables' as input,
        year,
        area
    from rates.life_tables
    where age = 0
),

complete as (
    select
        observed.year,
        unnest([
            if(bool_or(regions.parent is null), observed.input, null),
            if(
                count_if(regions.is_finest) = (select count_if(every.is_finest) from ref.regions as every),
                'regional ' || observed.input, null
            )
        ]) as input
    from observed
    inner join ref.regions as regions on observed.area = regions.region
    group by observed.year, observed.input
),

gaps as (
    select
        needed.setting,
        needed.year as missing_year,
        if(loaded.year is null, needed.input, 'population') as lacking
    from needed
    anti join complete on needed.input = complete.input and needed.year = complete.year
    left join staging.input_years as loaded on needed.input = loaded.input and needed.year = loaded.year
)

select
    null::integer as year,
    format(
        'The trends lack the {} of {}{}. Load what is missing, or shorten the window with --set {}=N.',
        lacking, array_to_string(list_sort(list_distinct(list(missing_year))), ', '),
        if(lacking = 'population', ' (the stock on 1 July, or on 1 January of both the year and the next)', ''),
        array_to_string(list_sort(list_distinct(list(setting))), '=N --set ')
    ) as message
from gaps
group by lacking
