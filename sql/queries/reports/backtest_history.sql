-- One row per flow, variant and replayed quarter of a backtest: the relative error of the year so far, by the time in
-- years.
select
    quantity,
    variant,
    year(end_date) + (month(end_date) - 1) / 12 as years,
    error / actual as relative_error
from results.backtest_errors
where
    backtest_id = :backtest_id and span = 'year_so_far' and breakdown = 'total' and actual > 0
    and quantity != 'net_migration'
