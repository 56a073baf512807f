-- One row per age with a value in each profile that is to be smoothed: the arrivals in a region by nationality, the
-- rates out of an area by flow, and the rates out of a region by destination.
-- @grain profile, area, part, sex, age
-- @private
with moves as materialized (
    select * from private.yearly_moves
)

select
    flow as profile,
    area,
    nationality as part,
    sex,
    age,
    migrants as value
from moves
where flow = 'immigration'
union all
select
    'calendar' as profile,
    area,
    flow as part,
    sex,
    age,
    macros.exact_sum(migrants / exposure) as value
from moves
where flow != 'immigration'
group by all
union all
select
    'pair' as profile,
    area,
    destination as part,
    sex,
    age,
    migrants / exposure as value
from moves
where destination is not null
