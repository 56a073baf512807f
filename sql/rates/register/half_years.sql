-- One row per year, foreign flow, nationality and birthplace: the register's estimated moves in each part of the year
-- (INE 2022, section 5.1). A part is empty until all its months are estimated. A series is shared out as its records of
-- the year are, else as those of the latest year that has any.
-- @grain year, flow, nationality, birthplace
-- @column nationality: national or foreign; all where the settings split by birthplace.
-- @column birthplace: native or foreign; all where the settings do not split by it; empty where no record gives it.
with parts as (
    select
        year(month)::integer as year,
        flow,
        series,
        macros.whole_sum(if(quarter(month) = 1, estimate, null), 3) as first_quarter,
        macros.whole_sum(if(quarter(month) = 2, estimate, null), 3) as second_quarter,
        macros.whole_sum(if(quarter(month) > 2, estimate, null), 6) as second_half
    from rates.monthly_flows
    where flow != 'internal' and last_day(month) <= as_of
    group by all
),

records as (
    select
        counts.series,
        counts.month_number // 12 as year,
        sum(if(settings.by_birthplace, counts.natives, counts.nationals))
        / nullif(sum(if(settings.by_birthplace, counts.placed, counts.registered)), 0) as own_share
    from staging.register_counts as counts
    cross join staging.settings as settings
    group by all
    having own_share is not null  -- noqa: RF02
),

shared as (
    select
        parts.*,
        if(settings.by_birthplace, 'all', if(sides.is_own, 'national', 'foreign')) as nationality,
        if(settings.by_birthplace, if(sides.is_own, 'native', 'foreign'), 'all') as birthplace,
        records.own_share is null and parts.first_quarter + parts.second_quarter > 0 as is_unknown,
        if(sides.is_own, coalesce(records.own_share, 0), 1 - coalesce(records.own_share, 0)) as share
    from parts
    asof left join records on parts.series = records.series and parts.year >= records.year
    cross join (values (true), (false)) as sides (is_own)
    cross join staging.settings as settings
)

select
    year,
    flow,
    nationality,
    if(is_unknown and birthplace != 'all', null, birthplace) as birthplace,
    macros.whole_sum(first_quarter * share, count(*)) as first_quarter,
    macros.whole_sum(second_quarter * share, count(*)) as second_quarter,
    macros.whole_sum(second_half * share, count(*)) as second_half
from shared
group by all
