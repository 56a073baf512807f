-- One row per run. A run never changes.
-- @grain run_id
-- @column kind: estimate or projection.
-- @column method: The preset that the run started from, such as ine-2012.
-- @column is_synthetic: Whether the run saw any of the demo's generated data.
with synthetic as (
    select distinct seen.run_id
    from store.loads as seen
    inner join raw.loads as loads on seen.load_id = loads.load_id
    where loads.is_synthetic
),

territories as (
    select distinct
        run_id,
        area
    from store.regions
    where level = 0
)

select
    runs.*,
    territories.area as territory,
    synthetic.run_id is not null as is_synthetic,
    publications.vintage
from store.runs as runs
left join territories on runs.run_id = territories.run_id
left join synthetic on runs.run_id = synthetic.run_id
left join store.publications as publications on runs.run_id = publications.run_id
