-- One row per run, month, sex and nationality: the whole territory's migration from and to abroad.
select
    *,
    immigration - emigration as balance
from store.monthly_foreign_flows
