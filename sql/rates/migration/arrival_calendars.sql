-- One row per area, nationality, birthplace, sex and age: its share of the arrivals from abroad. It is the mean of the
-- window's yearly shares, with the old ages levelled and then smoothed (INE 2013, section 5.1). An absent row is zero.
-- @grain area, nationality, birthplace, sex, age
-- @column nationality: national or foreign; all where the settings split by birthplace.
-- @column age: The age at the move, or on 31 December, as the setting migration.by says.
-- @column calendar: The age's share of the arrivals; the ages sum to 1.
with shares as (
    select
        *,
        migrants / macros.unfixed(
            sum(macros.fixed(migrants)) over (partition by year, area, nationality, birthplace, sex)
        ) as share
    from workings.window_moves
    where flow = 'immigration' and area not in (select unread.area from workings.unread_areas as unread)
),

rough as (
    select
        area,
        nationality,
        birthplace,
        sex,
        'arrivals' as smoothing,
        age,
        macros.exact_sum(share) as value
    from shares
    group by all
),

{{ smoothed(["area", "nationality", "birthplace", "sex"]) }}

select
    area,
    nationality,
    birthplace,
    sex,
    age,
    value / total as calendar
from smoothed
