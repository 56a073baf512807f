-- One row per estimated month, finest region, sex and birth year: from one stock to the next, as in
-- published.accounts. The flows and adjustments add up over months; opening and closing do not.
-- Each month is as first published. For a year's flows with its late records, use fact_events.
-- @grain run_id, month, region, sex, birth_year
-- @column opening: The stock on the month's first day.
-- @column closing: The stock on the next month's first day.
-- @column births: The size at birth of those born in the month.
-- @column internal_in: Arrivals from other finest regions, even those of the same larger area.
-- @column internal_out: Departures to other finest regions, even those of the same larger area.
with releases as (
    select * from workings.shared_runs
    where kind = 'estimate' and status != 'official'
),

{{ release_months() }}

select * exclude (vintage) from published.accounts
union all by name
select
    * exclude (vintage, base, restated),
    restated as opening,
    0 as late_adjustment,
    0 as base_adjustment
from months
