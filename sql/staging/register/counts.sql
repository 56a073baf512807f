-- One row per row of staging.record_counts: as loaded, where staging.counts_load has one, and else from the records.
-- @grain breakdown, series, type, route, nationality, birthplace, month, receipt_month, sex, region, origin
-- @grain destination, age, birth_year, nationality_country, birth_country, other_country
with chosen as (
    select load_id from staging.counts_load
)

select * exclude (load_id, source_row, as_of, period, settings_hash, row_count)
from raw.counts
where load_id in (select chosen.load_id from chosen)
union all by name
select * from staging.record_counts
where not exists (select 1 from chosen)
