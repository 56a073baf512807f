-- One row per run, period, finest region, sex and nationality: migration from and to abroad.
-- @grain run_id, start_date, end_date, region, sex, nationality
select
    *,
    immigration - emigration as balance
from store.foreign_flows
