-- One row per foreign flow, nationality, birthplace, sex and area with moves: the means of the window's yearly shares
-- (INE 2013, section 5.1).
-- @grain flow, nationality, birthplace, sex, area
-- @column nationality: national or foreign; all where the settings split by birthplace.
-- @column sex_share: The sex's share of the territory's flow of that group.
-- @column area_share: The area's share of the territory's flow of that group and sex.
with totals as (
    select
        flow,
        year,
        nationality,
        birthplace,
        sex,
        area,
        macros.exact_sum(migrants) as migrants
    from workings.window_moves
    where flow != 'rest'
    group by all
),

national as (
    select
        totals.* exclude (area),  -- noqa: RF02
        sum(totals.migrants) over (partition by totals.flow, totals.year, totals.nationality, totals.birthplace)
            as both_sexes,
        count(distinct totals.year) over (partition by totals.flow, totals.nationality, totals.birthplace) as years,
        count(*) over (partition by totals.flow, totals.nationality, totals.birthplace, totals.sex) as years_of_sex
    from totals
    inner join staging.territory as territory on totals.area = territory.area
),

sexes as (
    select
        flow,
        nationality,
        birthplace,
        sex,
        macros.exact_sum(migrants / both_sexes / years) as sex_share
    from national
    group by all
)

select
    totals.flow,
    totals.nationality,
    totals.birthplace,
    totals.sex,
    totals.area,
    sexes.sex_share,
    macros.exact_sum(totals.migrants / national.migrants / national.years_of_sex) as area_share
from totals
inner join national using (flow, year, nationality, birthplace, sex)
inner join sexes using (flow, nationality, birthplace, sex)
group by all
