-- One row if the loaded counts are not those of this estimate. Counts that do not apply are no fault beside records.
-- @check error
with extracts as (
    select distinct format('{} as of {}', counts.period, counts.as_of) as label
    from raw.counts as counts
    semi join staging.loads as loads on counts.load_id = loads.load_id
    where counts.breakdown = 'faults'
),

loaded as (
    select macros.listed(label) as periods from extracts
),

problems as (
    select
        context.period,
        context.as_of,
        case
            when chosen.period != context.period then format('The counts of this as-of date are for {}', chosen.period)
            when year(context.first_detailed) = context.year and not chosen.has_countries
                then 'The counts have no countries, which register.detailed_flows needs'
            when chosen.load_id is null and 'variations' not in (select loads.kind from staging.loads as loads)
                then 'The loaded counts (' || loaded.periods || ') are for another date, or for other register settings'
        end as problem
    from staging.register_context as context
    cross join loaded
    left join staging.counts_load as chosen on true
)

select
    null::integer as year,
    format(
        '{}. Count again with the same settings as this run: padron compile {} --as-of {}', problem, period, as_of
    ) as message
from problems
where problem is not null
