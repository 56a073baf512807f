-- One row per piece of a load that makes up a region's stock on a date, its events in a year, or its events in a month.
-- Migration's kind is its flow. A year comes from its yearly load, unless there is none or all twelve months were
-- loaded after it and take precedence.
-- @grain kind, span, period, month, region
with events as (
    select
        kind,
        year,
        month,
        region,
        load_id,
        precedence,
        count(distinct month) over (partition by kind, year) = 12 as is_whole_year,
        max(if(month is null, precedence, null)) over regions as yearly_load,
        if(count(month) over regions = 12, min(if(month is null, null, precedence)) over regions, 0) as monthly_load
    from staging.coverage
    where kind in ('births', 'deaths', 'life_table')
    window regions as (partition by kind, year, region)
)

select
    kind,
    'date' as span,
    date as period,
    year(date)::integer as year,
    month,
    region,
    load_id,
    precedence
from staging.coverage
where kind = 'population'
union all
select
    kind,
    'year' as span,
    make_date(year, 1, 1) as period,
    year,
    month,
    region,
    load_id,
    precedence
from events
where if(yearly_load > monthly_load, month is null, month is not null and is_whole_year)
union all
select
    kind,
    'month' as span,
    make_date(year, month, 1) as period,
    year,
    month,
    region,
    load_id,
    load_id as precedence
from events
where month is not null
union all
select
    flow as kind,
    'year' as span,
    make_date(year, 1, 1) as period,
    year,
    month,
    region,
    load_id,
    precedence
from staging.coverage
where kind = 'migration'
