-- One row per part of a fourth quarter's yearly migration from or to abroad, by region, sex, age, birth year and
-- countries (INE 2012, chapter 8). Several parts may have the same of all these: always sum.
-- @grain none
-- @column flow: immigration or emigration.
-- @column age: Age at the move, in completed years; 100 is 100 and over.
select
    run_id,
    year,
    flow,
    if(flow = 'immigration', destination, origin) as region,
    * exclude (run_id, year, flow, origin, destination)
from workings.detailed_flows
where flow != 'internal'
