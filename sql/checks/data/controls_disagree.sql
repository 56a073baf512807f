-- One row per load and period with control totals that are far from the loaded figures of their areas.
-- @check warning
with controls as (
    select * from staging.control_sums
),

cells as (
    select * from staging.vital_cells
    union all
    select
        sources.kind,
        sources.period,
        sources.area,
        moves.migrants as amount
    from staging.area_sources as sources
    semi join controls using (kind, period, area)
    inner join raw.migration as moves
        on
            sources.load_id = moves.load_id and sources.year = moves.year
            and sources.region = if(moves.origin = 'abroad', moves.destination, moves.origin)
    where
        sources.kind = case 'abroad'
            when moves.origin then 'immigration' when moves.destination then 'emigration' else 'internal'
        end
),

loaded as (
    select
        cells.kind,
        cells.period,
        cells.area,
        macros.exact_sum(cells.amount) as amount
    from cells
    semi join controls using (kind, period, area)
    group by all
),

gaps as (
    select
        controls.*,
        loaded.amount,
        loads.file_name,
        count(*) over periods as areas
    from controls
    inner join loaded using (kind, period, area)
    inner join staging.loads as loads on controls.load_id = loads.load_id
    cross join staging.settings as settings
    where abs(loaded.amount - controls.control) > greatest(settings.max_control_gap * controls.control, 1)
    window periods as (partition by controls.load_id, controls.kind, controls.period)
    qualify row_number() over (periods order by abs(loaded.amount - controls.control) desc, controls.area asc) = 1
)

select
    year(period) as year,
    format(
        'The {} of {} for {} is {:.0f} in the tables in use, and {:.0f} in the control totals of {} (load {}). '
        || '{} area(s) differ.',
        if(kind = 'population', kind, 'total of ' || kind), area,
        left(period::varchar, if(kind = 'population', 10, 4)), amount, control, file_name, load_id, areas
    ) as message
from gaps
