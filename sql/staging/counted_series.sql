-- One row per load and shape of counted events. Those of several loads with the same shape and age groups are one
-- series. A series is partial if it leaves out a sex, a birthplace, a nationality or many ages.
select
    load_id,
    shape,
    component,
    concat_ws(
        ' ', shape, max(if(last_age < 100, last_age - first_age, null)), min(if(last_age = 100, first_age, null))
    ) as series,
    1 in (count(distinct sex), count(distinct birthplace), count(distinct nationality))
    or min(first_age) > if(component = 'births', 25, 20) or max(last_age) < if(component = 'births', 35, 65)
        as is_partial,
    count(distinct concat_ws(' ', area, destination, sex, birthplace, nationality, first_age)) as cells
from staging.counted_figures
group by load_id, shape, component
