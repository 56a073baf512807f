-- One row per series whose last periods are plainly incomplete, for one area or, where that is empty, for all. From
-- `start_date` on, every period is far below the usual, by more than chance explains. Far is counted.min_last_share for
-- the last four periods of births or deaths; its fourth power, about a half, for a longer run; and its eighth, about a
-- quarter, for migration, which varies more. The usual is the lowest of the eight periods before, and at most the upper
-- quartile of the last 52, so that the end of an epidemic is not taken for missing records. While weeks rise in winter,
-- it is nine tenths of the week before, up to one and a half times the median.
-- @grain series, area
with totals as (
    select
        series,
        component,
        start_date,
        end_date - start_date as days,
        area,
        macros.exact_sum(events) / max(end_date - start_date) as daily
    from staging.counted_periods
    group by series, component, start_date, days, rollup (area)
    qualify row_number() over (partition by series, area order by start_date desc) <= 104
),

compared as (
    select
        *,
        row_number() over (partition by series, area order by start_date desc) as recency,
        count(*) over recent as earlier_periods,
        greatest(
            least(min(daily) over recent, quantile_cont(daily, 0.75) over last_year),
            if(days = 7, 0.9 * least(lag(daily) over earlier, 1.5 * median(daily) over last_year), 0)
        ) as usual,
        max(daily) over later as highest
    from totals
    window
        earlier as (partition by series, area order by start_date),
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
    compared.recency <= 52 and (compared.earlier_periods >= 3 or compared.highest = 0)
    and compared.highest < compared.usual * pow(
        settings.min_last_share,
        case when compared.component not in ('births', 'deaths') then 8 when compared.recency > 4 then 4 else 1 end
    )
    and (compared.usual - compared.highest) * compared.days > 4 * sqrt(compared.usual * compared.days)
group by all
