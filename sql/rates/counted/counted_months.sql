-- One row per component and month that is counted for the whole territory: its residents' events. Where several series
-- have the month, it is the one with the most days, then a final one, then the most detailed. A quarter is spread over
-- its months by days, and serves only where no shorter period does.
-- @grain component, month
-- @column events: The events of the days that are counted.
-- @column covered: The share of the month's days that is counted; under 1 where weeks end within it.
with sizes as (
    select
        areas.area,
        macros.exact_sum(totals.population) as population
    from ref.region_areas as areas
    inner join rates.yearly_totals as totals on areas.region = totals.region
    where areas.is_finest
    group by areas.area
),

shares as (
    select
        area,
        population / max(population) over () as share
    from sizes
),

periods as (
    select
        blocks.series,
        blocks.component,
        blocks.month,
        blocks.months,
        macros.exact_sum(blocks.events * coalesce(residents.share, 1)) as events,
        min(blocks.covered) as covered,
        bool_or(blocks.is_provisional) as is_provisional,
        max(blocks.cells) as cells,
        max(blocks.load_id) as load_id
    from staging.counted_blocks as blocks
    inner join shares as origins on blocks.area = origins.area
    left join shares as destinations on blocks.destination = destinations.area
    left join rates.resident_shares as residents on blocks.series = residents.series
    where not blocks.is_partial
    group by blocks.series, blocks.component, blocks.month, blocks.months
    -- A file may lack its smallest regions, and one by pairs lacks those with no moves.
    having
        min(blocks.covered) = max(blocks.covered)
        and macros.exact_sum(origins.share * coalesce(destinations.share, 1))
        > if(max(destinations.share) < 1, 0.5, 0.99)
),

months as (
    select
        * exclude (month),
        month as first_month,
        (month + to_months(unnest(range(months))::integer))::date as month
    from periods
)

select
    component,
    month,
    events * day(last_day(month)) / ((first_month + to_months(months))::date - first_month) as events,
    covered,
    is_provisional
from months
qualify row_number() over (
    partition by component, month
    order by covered desc, months asc, is_provisional asc, cells desc, load_id desc, series asc
) = 1
