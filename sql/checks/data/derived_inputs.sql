-- One row per load in use whose cells are mostly derived, and so are not the figures of any file.
-- @check warning
select
    max(coalesce(coverage.year, year(coverage.date))) as year,
    format(
        '{:,} of the {:,} cells of {} (load {}) are derived from coarser figures.',
        loads.derived_count, loads.row_count, loads.file_name, loads.load_id
    ) as message
from staging.loads as loads
inner join staging.coverage as coverage on loads.load_id = coverage.load_id
where 2 * loads.derived_count > loads.row_count
group by all
