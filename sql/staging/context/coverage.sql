-- One row per kind, period and region that is known, with the load that takes precedence there, or for a month the
-- latest. A year and its months are different periods, so a year's final figures do not erase the advance figures that
-- earlier dates saw. A run sets the variable `first_year` to spare itself the years that no window can reach.
-- @grain kind, date, year, month, flow, region
select
    coverage.kind,
    coverage.date,
    coverage.year,
    coverage.month,
    coverage.flow,
    coverage.region,
    arg_max(coverage.load_id, if(coverage.month is null, coverage.precedence, coverage.load_id)) as load_id,
    arg_max(coverage.precedence, if(coverage.month is null, coverage.precedence, coverage.load_id)) as precedence
from staging.ranked_coverage as coverage
cross join staging.context as context
where
    coverage.region is not null
    and coalesce(coverage.year, year(coverage.date)) >= coalesce(getvariable('first_year')::integer, 0)
    and case
        when not context.is_bounded then true
        when coverage.date is not null then coverage.date <= context.first_month
        when coverage.month is null then coverage.year < context.year
        else coverage.year <= context.year and last_day(make_date(coverage.year, coverage.month, 1)) <= context.as_of
    end
group by all
