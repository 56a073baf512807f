-- One row per run that the star schema holds: the official ones, and every other if the variable `drafts` is true.
-- Of a year's official estimates, only the latest gives the figures that count from 1 January.
-- @grain run_id
-- @private
with listed as (
    select
        runs.*,
        publications.published_at,
        publications.reason,
        case when publications.is_current then 'official' when runs.vintage > 0 then 'superseded' else 'draft' end
            as status,
        left(runs.period, 4)::integer as year,
        if(runs.kind = 'estimate', 3 * runs.period[6]::integer, 12) as months
    from results.runs as runs
    left join staging.publications as publications on runs.run_id = publications.run_id
)

select
    *,
    make_date(year, months - 2, 1) as first_month,
    (make_date(year, months, 1) + interval 1 month)::date as end_date,
    kind = 'estimate' and (status != 'official' or months = max(months) over (partition by kind, status, year))
        as gives_year
from listed
where status = 'official' or getvariable('drafts')::boolean
