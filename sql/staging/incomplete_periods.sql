-- One row per series of births or deaths whose last periods are plainly incomplete, for one area or, where that is
-- empty, for all. From `start_date` on, every period is below counted.min_last_share of the usual, by more than chance
-- explains. The usual is the lowest of the eight periods before, and at most the upper quartile of the last 52, so that
-- the end of an epidemic is not taken for missing records.
with totals as (
    select
        series,
        component,
        start_date,
        end_date - start_date as days,
        area,
        macros.exact_sum(events) / max(end_date - start_date) as daily
    from staging.counted_periods
    where component in ('births', 'deaths')
    group by series, component, start_date, days, rollup (area)
    qualify row_number() over (partition by series, area order by start_date desc) <= 56
),

compared as (
    select
        *,
        row_number() over (partition by series, area order by start_date desc) as recency,
        count(*) over recent as earlier_periods,
        least(min(daily) over recent, quantile_cont(daily, 0.75) over last_year) as usual,
        max(daily) over later as highest
    from totals
    window
        recent as (partition by series, area order by start_date rows between 8 preceding and 1 preceding),
        last_year as (partition by series, area order by start_date rows between 52 preceding and 1 preceding),
        later as (partition by series, area order by start_date rows between current row and unbounded following)
)

select
    compared.series,
    compared.component,
    compared.area,
    min(compared.start_date) as start_date
from compared
cross join staging.settings as settings
where
    compared.recency <= 4 and compared.earlier_periods >= 3
    and compared.highest < settings.min_last_share * compared.usual
    and (compared.usual - compared.highest) * compared.days > 4 * sqrt(compared.usual * compared.days)
group by all
