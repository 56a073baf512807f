-- One row per run. A run never changes.
-- @column kind: estimate or projection.
-- @column method: The preset that the run started from, such as ine-2012.
-- @column is_synthetic: Whether the run saw any of the demo's generated data.
select
    runs.*,
    exists (
        select 1
        from store.loads as seen
        inner join raw.loads as loads on seen.load_id = loads.load_id
        where seen.run_id = runs.run_id and loads.is_synthetic
    ) as is_synthetic
from store.runs as runs
