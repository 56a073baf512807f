-- One row per value that a run read from the views or solved for. The columns that do not apply to a value are empty.
-- @grain run_id, assumption, year, end_date, area, destination
-- @grain sex, birthplace, nationality, birth_order, age, birth_year
-- @column end_date: The date whose auxiliary projection the value belongs to; empty if it holds for all of them.
-- @column age: As in the view or table that the value comes from; for a Lexis factor, the age on 31 December.
-- @column area: The region or area; for a rate between regions, the origin.
-- @column value: The assumption's value, in the units of the view that it comes from.
select * from store.assumptions
union all by name
select
    run_id,
    assumption,
    origin as area,
    destination,
    sex,
    birthplace,
    unnest(ages)::integer as age,
    unnest(rates) as value
from store.pair_rates
