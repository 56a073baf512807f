-- One row per figure of a quarter's replay that is scored: those that end with the quarter, and its three months. The
-- horizon of a month is how long before that end it was, and of the others the months of the year so far.
select
    :variant as variant,
    :period as replayed,
    figures.* exclude (value),  -- noqa: RF02
    if(figures.span = 'month', date_diff('month', figures.end_date, :end_date::date), :months) as horizon,
    figures.value as estimate,
    intervals.lower,
    intervals.upper
from figures
left join intervals using (quantity, span, breakdown, category, end_date)
where figures.end_date = :end_date::date or figures.span = 'month' and horizon < 3  -- noqa: RF02
