-- One row per backtest and set of settings that it replayed.
-- @grain backtest_id, variant
-- @column method: The preset that was replayed.
-- @column created_at: When the backtest was stored, in UTC.
-- @column is_synthetic: Whether it saw any of the demo's generated data.
-- @column product_version: The version of padron that made it.
-- @column settings: Every setting of the variant's last replay, as JSON.
select * from store.backtests
