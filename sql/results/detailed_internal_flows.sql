-- One row per part of a fourth quarter's yearly migration between regions, by their ends, sex, age, birth year and
-- countries (INE 2012, chapter 8). Several parts may have the same of all these: always sum.
-- @grain none
-- @column age: Age at the move, in completed years; 100 is 100 and over.
select * exclude (flow, other_country, other_group)
from workings.detailed_flows
where flow = 'internal'
