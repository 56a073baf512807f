-- One row per run, month, sex and nationality: the whole territory's migration from and to abroad.
-- @grain run_id, month, sex, nationality
select
    *,
    immigration - emigration as balance
from store.monthly_foreign_flows
