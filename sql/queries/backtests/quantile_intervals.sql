-- One row per figure of the probabilistic projection that is set aside: the interval between two of its quantiles.
select
    quantity,
    if(quantity = 'population', 'stock', 'year') as span,
    case when age_group is not null then 'age' when sex = 'all' then 'total' else 'sex' end as breakdown,
    coalesce(age_group::varchar, sex) as category,
    macros.year_start(year + (quantity != 'population')::integer) as end_date,
    min(value) as lower,
    max(value) as upper
from aside_quantiles
where probability::double in (:lower, :upper) and (age_group is null or sex = 'all')
group by all
