-- One row: whether a run's finest regions are all provinces of Spain, by code and by name.
select count(*) = 0 as is_spanish
from store.regions as own
anti join raw.regions as spain
    on own.area = spain.region and own.area_name = spain.name and spain.load_id = 0 and spain.is_finest
where own.run_id = :run_id and own.area = own.region
