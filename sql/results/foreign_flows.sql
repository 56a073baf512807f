-- One row per run, period, finest region, sex and nationality: migration from and to abroad.
select
    *,
    immigration - emigration as balance
from store.foreign_flows
