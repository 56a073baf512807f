-- One row if the register has ended, and only late records of old moves still come in. Its latest months would be
-- expanded from nothing. A stored run that is being verified is let through.
-- @check error
with months as (
    select
        counts.month_number,
        macros.month_number(context.last_month) - counts.month_number < 6 as is_recent,
        sum(counts.registered) as registered
    from staging.register_counts as counts
    inner join ref.series as series on counts.series = series.series and not series.is_ex_officio
    inner join staging.context as context on counts.month_number <= macros.month_number(context.last_month)
    group by all
),

compared as (
    select
        coalesce(sum(registered) filter (where is_recent), 0) as recent,
        median(registered) as usual
    from months
)

select
    null::integer as year,
    format(
        'The register has {:,} moves in the six months to {}, and usually has {:,} in a single month, so it has '
        || 'ended. Load the later records.',
        compared.recent::bigint, strftime(context.last_month, '%Y-%m'), compared.usual::bigint
    ) as message
from compared
cross join staging.context as context
cross join staging.settings as settings
where
    compared.usual >= settings.min_records and compared.recent < compared.usual / settings.min_records
    and getvariable('seen_by') is null
