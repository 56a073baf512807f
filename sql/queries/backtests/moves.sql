-- One row per series, month of the move, region, age group and day by which the quarter that brought the records had
-- ended: the register's moves. The region is the one arrived in for immigration, and the one left otherwise.
select
    rules.flow,
    rules.series,
    date_trunc('month', records.move_date)::date as month,
    (date_trunc('quarter', records.received_date) + interval 3 month)::date as known_on,
    if(rules.flow = 'immigration', records.destination, records.origin) as region,
    least(greatest(date_sub('year', records.birth_date, records.move_date), 0), macros.open_age()) // 5 * 5
        as age_group,
    sum(records.weight)::double as moves
from staging.variations as records
inner join staging.series_rules as rules using (type, route, is_national)
where year(records.move_date) between :first_year and :last_year
group by all
