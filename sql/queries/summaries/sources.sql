-- One row per component of a combined estimate and origin of its figures, in words: its months and their events.
select
    component,
    concat_ws(
        ', ',
        case source when 'table' then 'yearly table' when 'shared' then 'share of a larger area''s' else source end,
        if(counted_share between 0.005 and 0.995, format('{:.0f}% counted', 100 * counted_share), null),
        if(is_provisional, 'provisional', null),
        if(is_adjusted, 'held to a total', null)
    ) as origin,
    list(month order by month) as months,
    sum(events) as events
from results.sources
where run_id = :run_id
group by component, origin
order by list_position(['births', 'deaths', 'immigration', 'emigration', 'internal'], component), min(month)
