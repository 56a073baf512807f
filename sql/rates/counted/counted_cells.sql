-- One row per series, month or quarter, area and cell of counted events, with residents alone; and one more, with no
-- ages, for each area that is counted.
-- @grain series, month, area, destination, sex, birthplace, nationality, first_age, last_age
-- @inline
-- @private
with cells as (
    select
        parts.series,
        parts.month,
        figures.area,
        figures.destination,
        figures.sex,
        figures.birthplace,
        figures.nationality,
        figures.first_age,
        figures.last_age,
        macros.exact_sum(figures.value * parts.share) as events
    from staging.counted_figures as figures
    inner join staging.counted_month_shares as parts
        on
            figures.load_id = parts.load_id and figures.shape = parts.shape and figures.start_date = parts.start_date
            and figures.area = parts.area and figures.destination is not distinct from parts.destination
    group by all
    union all by name
    select
        series,
        month,
        area,
        destination,
        0 as events
    from staging.counted_blocks
)

select
    cells.* exclude (events),
    blocks.* exclude (series, month, area, destination, events),  -- noqa: RF02
    cells.events * coalesce(residents.share, 1) as events
from cells
inner join staging.counted_blocks as blocks
    on
        cells.series = blocks.series and cells.month = blocks.month and cells.area = blocks.area
        and cells.destination is not distinct from blocks.destination
left join rates.resident_shares as residents on cells.series = residents.series
