-- One row per series, period and area of counted events, from the latest load that has it. Where a load has an area in
-- other periods of the year, its absence is a zero, unless it has too many events for that.
-- @grain shape, is_partial, start_date, area, destination
with given as (
    select
        load_id,
        shape,
        start_date,
        end_date,
        area,
        destination,
        macros.exact_sum(value) as events,
        bool_or(coalesce(status != 'final', false)) as is_provisional
    from staging.counted_figures
    group by all
),

periods as (
    select
        load_id,
        shape,
        start_date,
        end_date,
        bool_or(is_provisional) as is_provisional
    from given
    group by all
),

quiet_areas as (
    select
        given.load_id,
        given.shape,
        year(given.start_date) as year,
        given.area,
        given.destination
    from given
    cross join staging.settings as settings
    group by all
    having macros.exact_mean(given.events) <= max(settings.max_expected_absent)
),

blocks as (
    select * from given
    union all by name
    select
        periods.*,
        quiet_areas.area,
        quiet_areas.destination,
        0 as events
    from periods
    inner join quiet_areas
        on
            periods.load_id = quiet_areas.load_id and periods.shape = quiet_areas.shape
            and year(periods.start_date) = quiet_areas.year
    anti join given
        on
            periods.load_id = given.load_id and periods.shape = given.shape and periods.start_date = given.start_date
            and quiet_areas.area = given.area and quiet_areas.destination is not distinct from given.destination
)

select
    blocks.*,
    series.* exclude (load_id, shape)  -- noqa: RF02
from blocks
inner join staging.counted_series as series using (load_id, shape)
qualify blocks.load_id = max(blocks.load_id) over (
    partition by blocks.shape, series.is_partial, blocks.start_date, blocks.area, blocks.destination
)
