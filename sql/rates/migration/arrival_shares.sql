-- One row per flow into the territory, nationality, birthplace, sex, age and finest region: its share of the arrivals.
-- By the setting immigration.regions.model, that is the mean of each year's shares of smoothed flows
-- (INE 2022, section 5.1), or else the share of the window's arrivals in the age group (Eustat 2017).
-- @grain flow, region, nationality, birthplace, sex, age
-- @column flow: immigration (from abroad), or rest (from the rest of the loaded territory).
-- @column nationality: national or foreign; all where the shares are not by it.
-- @column age: The age at the move, or on 31 December, as the setting migration.by says.
-- @column share: The region's share; the regions sum to 1.
with moves as (
    select
        moves.flow,
        moves.nationality,
        moves.birthplace,
        moves.sex,
        if(settings.arrival_rule = 'smoothed', moves.year, 0) as period,
        moves.area as place,
        moves.age,
        macros.exact_sum(moves.migrants) as value
    from workings.window_moves as moves
    inner join ref.regions as regions on moves.area = regions.region and regions.is_finest
    cross join staging.settings as settings
    where moves.flow in ('immigration', 'rest')
    group by all
),

{{ shared_out(["flow", "nationality", "birthplace", "sex"], "arrivals") }}

select
    flow,
    place as region,
    nationality,
    birthplace,
    sex,
    age,
    share
from shared_out
