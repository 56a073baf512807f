-- One row per replayed figure whose outcome is known, and that every variant gives.
select
    :backtest_id as backtest_id,
    replayed.*,
    outcomes.value as actual
from replayed
inner join outcomes using (quantity, span, breakdown, category, end_date)
qualify count(*) filter (where replayed.variant != :naive) over (
    partition by
        replayed.replayed, replayed.quantity, replayed.span, replayed.breakdown, replayed.category, replayed.end_date
) = :variants
