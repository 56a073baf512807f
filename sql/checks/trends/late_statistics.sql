-- One row per input whose window ends earlier, or is shorter, than its settings ask for.
-- @check warning
select
    null::integer as year,
    format(
        'The {} of {} are not loaded for the whole year, so their trend is fitted up to {}.',
        input, wanted_last_year, last_year
    ) as message
from workings.window_status
where last_year < wanted_last_year
union
select
    null::integer as year,
    format(
        'Data is not loaded before {}, so {} rest on {} year(s), fewer than {}.',
        first_year, if(model like '%e0', 'life expectancy''s curves', 'migration''s patterns'),
        last_year - first_year + 1, window_setting
    ) as message
from workings.window_status
where is_short and model != 'shock_e0'
