-- One row per month of the year so far, flow, sex and nationality: each series' estimate times its shares.
-- @grain month, flow, sex, nationality
-- @column migrants: Moves estimated for the month.
with shares as (
    select
        series,
        sex,
        nationality,
        sum(registered)::double / sum(sum(registered)) over (partition by series)::double as share
    from staging.move_counts
    group by series, sex, nationality
)

select
    flows.month,
    flows.flow,
    sexes.sex,
    nationalities.nationality,
    coalesce(macros.exact_sum(flows.estimate * shares.share), 0) as migrants
from workings.year_flows as flows
cross join (values ('M'), ('F')) as sexes (sex)
cross join (values ('national'), ('foreign')) as nationalities (nationality)
left join shares
    on flows.series = shares.series and sexes.sex = shares.sex and nationalities.nationality = shares.nationality
group by all
