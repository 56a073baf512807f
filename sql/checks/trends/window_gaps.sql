-- One row per input that lacks years of a trend's window.
-- @check error
with needed as (
    select
        input,
        setting,
        unnest(list_filter(
            generate_series(first_year, last_year), lambda candidate: not list_contains(excluded_years, candidate)
        )) as year
    from workings.window_status
    -- A window that ends too early is reported as that.
    where not is_stale
),

exposed as (
    select distinct
        exposures.year,
        unnest([if(regions.parent is null, false, null), if(regions.is_finest, true, null)]) as is_regional
    from rates.exposures as exposures
    inner join ref.regions as regions on exposures.area = regions.region
    where exposures.age = 0
),

gaps as (
    select
        needed.setting,
        needed.year as missing_year,
        if(loaded.year is null, needed.input, 'population') as lacking
    from needed
    left join staging.input_years as loaded on needed.input = loaded.input and needed.year = loaded.year
    left join exposed on needed.year = exposed.year and starts_with(needed.input, 'regional') = exposed.is_regional
    where loaded.year is null or not loaded.is_self_contained and exposed.year is null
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
