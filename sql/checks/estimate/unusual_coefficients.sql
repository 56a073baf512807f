-- One row per series with months whose coefficient is far from what the same delay needed in the twelve months before
-- the one that it rests on.
-- @check warning
with used as (
    select
        estimated.series,
        estimated.month,
        estimated.coefficient,
        macros.month_number(estimated.earlier_month) as earlier_number,
        macros.month_number(context.as_of) - macros.month_number(estimated.month) as delay
    from workings.estimated_months as estimated
    inner join staging.context as context on estimated.month between context.first_month and context.last_month
    where estimated.method = 'expansion' and estimated.earlier_estimate is not null
),

history as (
    select
        used.series,
        used.month,
        used.coefficient,
        counts.month_number,
        sum(counts.registered) as registered,
        sum(if(counts.receipt_number - counts.month_number <= used.delay, counts.registered, 0)) as registered_then
    from used
    inner join staging.register_counts as counts
        on used.series = counts.series and used.earlier_number - counts.month_number between 1 and 12
    group by all
),

compared as (
    select
        history.series,
        history.month,
        history.coefficient,
        median(history.registered / history.registered_then) as usual,
        max(settings.max_history_ratio) as max_ratio
    from history
    inner join staging.settings as settings on history.registered_then >= settings.min_records
    group by all
)

select
    null::integer as year,
    format(
        'In series {}, the coefficient is far from its history in {}. See rates.expansion_coefficients.',
        series,
        string_agg(format('{} ({:.2f} for {:.2f})', strftime(month, '%b'), coefficient, usual), ', ' order by month)
    ) as message
from compared
where greatest(coefficient / usual, usual / coefficient) > max_ratio
group by series
