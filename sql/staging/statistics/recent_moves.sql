-- One row per year, flow, region as it is loaded, birthplace, nationality, sex and cohort with moves in the yearly
-- tables. Arrivals from the rest of the loaded territory count as immigration.
-- @grain year, flow, area, birthplace, nationality, sex, age
select
    year,
    if(flow = 'rest', 'immigration', flow) as flow,
    if(flow = 'rest', destination, region) as area,
    loaded_birthplace as birthplace,
    loaded_nationality as nationality,
    sex,
    age,
    macros.exact_sum(migrants) as migrants
from staging.migration
where migrants > 0
group by all
