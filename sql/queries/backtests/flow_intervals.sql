-- One row per prediction interval of migration in the run that is set aside.
select
    quantity,
    span,
    if(series = '', 'total', 'series') as breakdown,
    if(series = '', 'all', series) as category,
    end_date,
    lower,
    upper
from aside_intervals
where quantity != 'population'
