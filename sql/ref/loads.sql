-- One row per load, withdrawn or not: a file, or a table derived from other loads.
-- @grain load_id
-- @column kind: The kind of table.
select
    loads.*,
    withdrawals.withdrawn_at,
    withdrawals.reason
from raw.loads as loads
left join raw.withdrawals as withdrawals on loads.load_id = withdrawals.load_id
