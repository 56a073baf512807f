-- One row per series, month of the move and month of receipt. Of the people, `nationals` and `natives` are those with
-- the territory's nationality and those born in its country, and `placed` those whose country of birth is known.
-- @grain series, month_number, receipt_number
select
    rules.series,
    macros.month_number(counts.month) as month_number,
    macros.month_number(counts.receipt_month) as receipt_number,
    sum(counts.registered)::bigint as registered,
    sum(if(rules.is_ex_officio, counts.undated, 0))::bigint as undated,
    sum(if(rules.is_national, counts.registered, 0))::bigint as nationals,
    sum(if(counts.birthplace = 'native', counts.registered, 0))::bigint as natives,
    sum(if(counts.birthplace is null, 0, counts.registered))::bigint as placed,
    max(counts.last_receipt) as last_receipt
from staging.counts as counts
inner join staging.series_rules as rules
    on counts.type = rules.type and counts.route = rules.route and (counts.nationality = 'national') = rules.is_national
where counts.breakdown = 'months'
group by all
