-- One row per count of records that a quarter's estimate needs. Nothing else in it reads the records, and `padron
-- compile` writes this view and staging.variations for Spark and PostgreSQL, so both keep to SQL that translates.
-- The breakdowns are `months`, of move and of receipt; `windows`, each series' first month of shares; `ages`, over that
-- window; `deliveries`, of the last fifteen months by reporting region; and `countries`, for a fourth quarter.
-- @grain breakdown, series, type, route, nationality, birthplace, month, receipt_month, sex, region, origin
-- @grain destination, age, birth_year, nationality_country, birth_country, other_country
-- @inline
with moves as not materialized (
    select * from staging.variations
),

months as (
    select
        type,
        route,
        is_national,
        is_native,
        month_number,
        receipt_number,
        sum(weight) as registered,
        sum(if(previous_date is null, weight, 0)) as undated,
        max(received_date) as last_receipt
    from moves
    group by all
),

-- A series with no records in the usual window takes the twelve months to its latest record.
windows as (
    select
        rules.series,
        context.last_number,
        if(max(months.month_number) < context.first_number, max(months.month_number) - 11, context.first_number)
            as first_number
    from months
    inner join staging.series_rules as rules using (type, route, is_national)
    inner join staging.register_context as context on months.month_number <= context.last_number and context.has_shares
    group by rules.series, context.first_number, context.last_number
),

counted as not materialized (
    select
        moves.*,
        rules.series,
        rules.flow
    from moves
    inner join staging.series_rules as rules using (type, route, is_national)
)

select  -- noqa: AM07
    'months' as breakdown,
    type,
    route::varchar as route,
    if(is_national, 'national', 'foreign') as nationality,
    case when is_native then 'native' when not is_native then 'foreign' end as birthplace,
    macros.month_start(month_number) as month,
    macros.month_start(receipt_number) as receipt_month,
    registered,
    undated,
    last_receipt
from months
union all by name
select
    'windows' as breakdown,
    series,
    macros.month_start(first_number) as month
from windows
union all by name
select
    'ages' as breakdown,
    counted.series,
    if(counted.is_national, 'national', 'foreign') as nationality,
    counted.sex,
    coalesce(counted.origin, 'abroad') as origin,
    coalesce(counted.destination, 'abroad') as destination,
    counted.age,
    sum(counted.weight) as registered
from counted
inner join windows
    on counted.series = windows.series and counted.month_number between windows.first_number and windows.last_number
-- A move is never after its event, so this loses nothing, and the scan can skip the old records.
where counted.event_date >= (select macros.month_start(min(earliest.first_number)) from windows as earliest)
group by all
union all by name
select
    'deliveries' as breakdown,
    if(flow = 'emigration', origin, destination) as region,
    macros.month_start(receipt_number) as receipt_month,
    sum(weight) as registered
from counted
where received_date >= (select context.first_delivery from staging.register_context as context)
group by if(flow = 'emigration', origin, destination), receipt_number
union all by name
select
    'countries' as breakdown,
    counted.series,
    if(counted.is_national, 'national', 'foreign') as nationality,
    counted.sex,
    coalesce(counted.origin, 'abroad') as origin,
    coalesce(counted.destination, 'abroad') as destination,
    greatest(year(counted.birth_date), context.year - context.open_age) as birth_year,
    counted.nationality_country,
    counted.birth_country,
    if(counted.flow = 'internal', null, counted.other_country) as other_country,
    sum(counted.weight) as registered
from counted
inner join staging.register_context as context on year(counted.move_date) = context.year
where counted.event_date >= (select earliest.first_detailed from staging.register_context as earliest)
group by all
