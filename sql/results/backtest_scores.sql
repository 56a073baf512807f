-- One row per backtest, variant, quantity, span and breakdown: its scores for each category and horizon, and for all
-- of either together, where that column is empty.
-- @grain backtest_id, variant, quantity, span, breakdown, category, horizon
select
    backtest_id,
    variant,
    quantity,
    span,
    breakdown,
    category,
    horizon,
    count(*) as cases,
    macros.exact_mean(error) as bias,
    macros.exact_mean(abs(error)) as absolute_error,
    macros.exact_mean(error / nullif(abs(actual), 0)) as relative_bias,
    macros.exact_mean(abs(error) / nullif(abs(actual), 0)) as relative_error,
    avg((actual between lower and upper)::integer) as coverage
from results.backtest_errors
group by backtest_id, variant, quantity, span, breakdown, cube (category, horizon)
