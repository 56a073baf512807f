-- One row per area and each of the last three months of receipt: its records of migration, and the median of the
-- twelve months before those. A move is reported by the region left for abroad, and otherwise by the one arrived in.
-- @grain area, month
with by_area as (
    select
        areas.area,
        macros.month_number(counts.receipt_month) as receipt_number,
        sum(counts.registered) as received
    from staging.counts as counts
    inner join ref.region_areas as areas on counts.region = areas.region
    where counts.breakdown = 'deliveries'
    group by all
),

months as (
    select
        regions.region as area,
        regions.is_finest,
        regions.parent is null as is_territory,
        back.months,
        macros.month_number(context.as_of) - back.months as receipt_number
    from staging.regions as regions
    cross join staging.context as context
    cross join range(15) as back (months)
    where regions.is_finest or regions.parent is null
)

select
    months.area,
    months.is_finest,
    months.is_territory,
    macros.month_start(months.receipt_number) as month,
    coalesce(by_area.received, 0) as received,
    median(if(months.months >= 3, coalesce(by_area.received, 0), null)) over (partition by months.area) as usual
from months
left join by_area on months.area = by_area.area and months.receipt_number = by_area.receipt_number
qualify months.months < 3
