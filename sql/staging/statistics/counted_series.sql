-- One row per load and shape of counted events. Those of several loads with the same shape and age groups are one
-- series. It is partial if it has one sex, birthplace or nationality alone, or if its ages stop where it still has many
-- events. A few events at its outer ages mean only that the rows with none were left out.
-- @grain load_id, shape
with ages as (
    select
        load_id,
        shape,
        first_age,
        last_age,
        macros.exact_sum(value) as events
    from staging.counted_figures
    group by all
),

edges as (
    select
        load_id,
        shape,
        min(first_age) as first_age,
        max(last_age) as last_age,
        arg_min(events, (first_age, last_age)) as youngest,
        arg_max(events, (last_age, first_age)) as oldest,
        concat_ws(
            ' ',
            shape,
            max(if(last_age < macros.open_age(), last_age - first_age, null)),
            min(if(last_age = macros.open_age(), first_age, null))
        ) as series
    from ages
    group by load_id, shape
),

splits as (
    select
        load_id,
        shape,
        component,
        1 in (count(distinct sex), count(distinct birthplace), count(distinct nationality)) as has_one_group,
        count(distinct concat_ws(' ', area, destination, sex, birthplace, nationality, first_age)) as cells
    from staging.counted_figures
    group by all
)

select
    splits.load_id,
    splits.shape,
    splits.component,
    edges.series,
    splits.has_one_group
    or edges.first_age > if(splits.component = 'births', 15, 0) and edges.youngest > settings.max_expected_absent
    or edges.last_age < if(splits.component = 'births', 49, macros.open_age())
    and edges.oldest > settings.max_expected_absent
        as is_partial,
    splits.cells
from splits
inner join edges using (load_id, shape)
cross join staging.settings as settings
