-- One row per series and month: what its records are multiplied by, the two numbers that this comes from, and its
-- estimate by that coefficient or by its growth (INE 2012, chapter 5). This is always the official rule.
-- @grain series, month
-- @column estimate: Moves estimated for the month; empty where a trend is needed and there is too little history.
with recursive months as materialized (
    select
        months.*,
        settings.max_coefficient,
        settings.growth_base_months as base_months,
        settings.trend_months,
        generate_series(12, 12 * settings.season_years, 12) as season_lags
    from workings.register_months as months
    cross join staging.settings as settings
),

-- Each month rests on earlier estimates, so the months are walked in order, carrying the estimates and their growth
-- ratios as lists, newest first.
walk as (
    select
        series,
        0::bigint as position,
        null::double as earlier_estimate,
        null::double as coefficient,
        false as is_trend,
        null::double as growth,
        false as is_short_history,
        []::double[] as estimates,
        []::double[] as growths
    from months
    where position = 1
    union all
    select
        series,
        position,
        earlier_estimate,
        coefficient,
        is_trend,
        growth,
        list_count(trend_terms || season_terms) < trend_months + len(season_lags) as is_short_history,
        [if(is_trend, growth * base, coefficient * registered)] || estimates as next_estimates,
        [if(months_since_first_record >= base_months, next_estimates[1] / nullif(base, 0), null)] || growths
            as next_growths
    from (
        -- noqa: disable=RF02
        select
            months.*,
            walk.estimates,
            walk.growths,
            -- Records are never taken back, so an earlier month cannot have had fewer moves than it has records.
            greatest(walk.estimates[12 * lookback_years], earlier_registered_now) as reference,
            if(earlier_registered_now = 0, null, reference) as earlier_estimate,
            if(earlier_registered_now = 0, 1, reference / nullif(earlier_registered, 0)) as expansion,
            expansion as coefficient,
            is_extrapolated or expansion is null or expansion >= max_coefficient as is_trend,
            walk.estimates[1:base_months] as base_terms,
            if(list_count(base_terms) = base_months, list_sum(base_terms), null) as base,
            walk.growths[1:trend_months] as trend_terms,
            list_select(walk.growths, season_lags) as season_terms,
            coalesce(
                trend_weight * list_avg(trend_terms) + (1 - trend_weight) * list_avg(season_terms),
                list_avg(trend_terms || season_terms),
                -- Enough months, but so empty that they give no ratio: the level stays.
                if(list_count(walk.estimates) > base_months, 1 / base_months, null)
            ) as growth
        from walk
        inner join months on walk.series = months.series and walk.position + 1 = months.position
        -- noqa: enable=RF02
    ) as terms
)

select
    context.as_of,
    months.series,
    macros.month_start(months.month_number) as month,
    (macros.month_number(context.as_of) - months.month_number)::integer as delay_months,
    macros.month_start(months.month_number - 12 * months.lookback_years) as earlier_month,
    walk.earlier_estimate,
    months.earlier_registered,
    walk.coefficient,
    if(walk.is_trend, 'trend', 'expansion') as method,
    months.registered,
    if(walk.is_trend, walk.growth, null) as growth,
    walk.is_trend and walk.is_short_history as is_short_history,
    walk.estimates[1] as estimate
from walk
inner join months on walk.series = months.series and walk.position = months.position
cross join staging.context as context
