-- One row per published quarter, with the run that stands for it and its first and last month.
-- @grain period
select
    vintage,
    run_id,
    period,
    make_date(year, 3 * period[6]::integer - 2, 1) as first_month,
    make_date(year, 3 * period[6]::integer, 1) as last_month
from staging.publications
where is_current and kind = 'estimate'
