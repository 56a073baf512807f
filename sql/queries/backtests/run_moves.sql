-- One row per flow and date of the run that is set aside, and region or age group: its moves of the year so far.
with moves as (
    select
        end_date,
        region,
        age // 5 * 5 as age_group,
        unnest(['immigration', 'emigration', 'internal']) as quantity,
        unnest([immigration, emigration, internal_out]) as value
    from aside_events
    where region is not null
)

select
    quantity,
    'year_so_far' as span,
    if(grouping(region) = 0, 'region', 'age') as breakdown,
    coalesce(region, age_group::varchar) as category,
    end_date,
    sum(value) as value
from moves
group by quantity, end_date, grouping sets ((region), (age_group))
