-- One row per whole year of the run that is set aside, and flow or indicator of its territory.
with flows as (
    select
        end_date,
        unnest(['births', 'deaths', 'immigration', 'emigration']) as quantity,
        unnest([births, deaths, immigration, emigration]) as value
    from aside_components
    where region is null and macros.is_year_start(end_date)
)

select
    quantity,
    'year' as span,
    'total' as breakdown,
    'all' as category,
    end_date,
    sum(value) as value
from flows
group by all
union all
select
    indicators.indicator as quantity,
    'year' as span,
    if(indicators.sex = 'all', 'total', 'sex') as breakdown,
    indicators.sex as category,
    macros.year_start(indicators.year + 1) as end_date,
    indicators.value
from aside_indicators as indicators
semi join aside_regions as regions on indicators.area = regions.area and regions.level = 0
where macros.year_start(indicators.year + 1) in (select periods.end_date from aside_components as periods)
