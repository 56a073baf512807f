-- One row per load in force, and period and region that it covers. Of several loads, the one with the highest
-- `precedence` gives a date's or a year's figures. That is the latest, but for staging.precedences.
-- @grain load_id, kind, date, year, month, flow, region
-- @inline
select
    coverage.*,
    coalesce(precedences.precedence, coverage.load_id) as precedence
from raw.coverage as coverage
semi join staging.loads as loads on coverage.load_id = loads.load_id
left join staging.precedences as precedences
    on
        coverage.load_id = precedences.load_id and coverage.date is not distinct from precedences.date
        and coverage.year is not distinct from precedences.year and coverage.flow is not distinct from precedences.flow
