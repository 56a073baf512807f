-- One row: what the pass over the records needs. The multiplier is the seed's, from 1 to 2^28. Shares come from the
-- months of the year so far, reaching back when it is young. A run that needs only the counts by month says so in the
-- variable `months_only`.
-- @grain single
with rules as (
    select
        coalesce(list(distinct type order by type) filter (where is_ex_officio), []) as ex_officio_types,
        string_agg(
            concat_ws(' ', series, flow, type, route, is_national, is_ex_officio), ','
            order by series, route, is_national
        ) as listed
    from staging.series_rules
),

wanted as (
    select
        *,
        not coalesce(getvariable('months_only')::boolean, false) as has_shares
    from staging.context
)

select
    wanted.as_of,
    wanted.year,
    wanted.year || 'Q' || wanted.months // 3 as period,
    's' || md5(concat_ws(',', settings.national_country, settings.seed, settings.min_share_months, rules.listed))[:16]
        as settings_hash,
    if(wanted.as_of = last_day(wanted.as_of), 31, day(wanted.as_of)) as cutoff_day,
    settings.national_country,
    macros.open_age() as open_age,
    ('0x' || left(md5(settings.seed), 7))::bigint + 1 as multiplier,
    rules.ex_officio_types,
    wanted.has_shares,
    macros.month_number(wanted.last_month) as last_number,
    macros.month_number(wanted.last_month) + 1 - greatest(wanted.months, settings.min_share_months) as first_number,
    if(wanted.has_shares, wanted.as_of - interval 16 month, date '9999-12-31')::date as first_delivery,
    if(wanted.has_shares and wanted.months = 12 and settings.has_detailed_flows, wanted.first_month, date '9999-12-31')
        as first_detailed
from wanted
cross join staging.settings as settings
cross join rules
