-- One row per figure of a projection's replay after its base stock. The horizon is in years.
select
    :variant as variant,
    :base_year::varchar as replayed,
    figures.* exclude (value),  -- noqa: RF02
    year(figures.end_date) - :base_year as horizon,
    figures.value as estimate,
    intervals.lower,
    intervals.upper
from figures
left join intervals using (quantity, span, breakdown, category, end_date)
where year(figures.end_date) > :base_year
