-- One row per series, month or quarter, and area of counted events. `covered` is the share of its days that is counted.
-- @grain series, month, months, area, destination
select
    series,
    component,
    month,
    months,
    area,
    destination,
    macros.exact_sum(events * share) as events,
    sum(days) / ((month + to_months(months))::date - month) as covered,
    bool_or(is_provisional) as is_provisional,
    bool_or(is_partial) as is_partial,
    max(cells) as cells,
    max(load_id) as load_id
from staging.counted_month_shares
group by series, component, month, months, area, destination
