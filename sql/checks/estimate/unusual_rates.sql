-- One row per series whose moves so far are far from those of the same months a year before, and per kind of event
-- whose latest crude rate, in some areas, is far from the median of their earlier years.
-- @check warning
with moves as (
    select
        estimated.series,
        macros.exact_sum(if(year(estimated.month) = context.year, estimated.estimate, null)) as latest,
        macros.exact_sum(if(year(estimated.month) < context.year, estimated.estimate, null)) as usual
    from workings.estimated_months as estimated
    inner join staging.context as context
        on context.year - year(estimated.month) in (0, 1) and month(estimated.month) <= context.months
    group by estimated.series
    having count(estimated.estimate) = 2 * max(context.months)
),

events as (
    select
        kind,
        year(period) as year,
        area,
        macros.exact_sum(events) as events
    from staging.events
    where span = 'year'
    group by all
),

exposures as (
    select
        year,
        area,
        macros.exact_sum(exposure) as exposure
    from rates.exposures
    group by all
    having macros.exact_sum(exposure) > 0
),

crude as (
    select
        events.*,
        exposures.exposure,
        median(events.events / exposures.exposure) over (
            partition by events.kind, events.area order by events.year
            rows between unbounded preceding and 1 preceding
        ) as usual
    from events
    inner join exposures using (year, area)
    qualify events.year = max(events.year) over (partition by events.kind)
)

select
    null::integer as year,
    format(
        'Series {} has {:,} moves so far, and had {:,} in the same months a year before. Check its records.',
        moves.series, moves.latest::bigint, moves.usual::bigint
    ) as message
from moves
inner join staging.settings as settings on greatest(moves.latest, moves.usual) >= 2 * settings.min_records
where greatest(moves.latest, moves.usual) > settings.max_history_ratio * least(moves.latest, moves.usual)
union all
select
    null::integer as year,
    format(
        'The rate of {} of {} is far from its history in {}. It weighs on the trend: check that year''s figures.',
        crude.kind, crude.year, macros.listed(crude.area)
    ) as message
from crude
inner join staging.settings as settings on crude.usual * crude.exposure >= settings.min_records
where
    greatest(crude.events, crude.usual * crude.exposure)
    > settings.max_history_ratio * least(crude.events, crude.usual * crude.exposure)
group by crude.kind, crude.year
