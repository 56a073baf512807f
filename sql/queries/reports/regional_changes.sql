-- One row per finest region of a run, and a last one for its territory: its change over the whole run, its indicators
-- of a year, and the area above it.
with periods as (
    select * from results.components
    where run_id = :run_id
    qualify end_date = max(end_date) over (partition by start_date)
),

changes as (
    select
        coalesce(region, :territory) as area,
        region is null as is_total,
        sum(closing) filter (where end_date = :end_date) as closing,
        sum(closing - opening) as change,
        sum(births - deaths) as "natural",
        sum(immigration - emigration) as "foreign",
        sum(internal_in - internal_out) as internal
    from periods
    group by rollup (region)
),

indicators as (
    select
        area,
        map(list(indicator), list(value)) as indicators
    from results.indicators
    where run_id = :run_id and sex = 'all' and year = :year
    group by area
),

parents as (
    select
        region,
        arg_max(area, level) as parent
    from store.regions
    where run_id = :run_id and area != region and level > 0
    group by region
)

select
    changes.*,
    indicators.indicators,
    parents.parent
from changes
left join indicators on changes.area = indicators.area
left join parents on changes.area = parents.region
order by changes.is_total, changes.area
