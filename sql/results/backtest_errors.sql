-- One row per backtest, variant and replayed figure whose outcome is known.
-- @grain backtest_id, variant, replayed, quantity, span, breakdown, category, end_date
-- @column estimate: What the replay gave.
-- @column end_date: The stock's date, or the day after the period.
select
    *,
    estimate - actual as error
from store.backtest_errors
