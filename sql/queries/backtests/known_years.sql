-- One row per yearly figure of a list of name, year and value. A name is a quantity, and then a sex if it has one,
-- like `e0 M`.
with figures as (
    select unnest(cast(:figures as struct(name varchar, year integer, value double)[]), recursive := true)
)

select
    split_part(name, ' ', 1) as quantity,
    'year' as span,
    if(name like '% %', 'sex', 'total') as breakdown,
    coalesce(nullif(split_part(name, ' ', 2), ''), 'all') as category,
    macros.year_start(year + 1) as end_date,
    value
from figures
