-- One row per nationality.
-- @grain nationality
select nationalities.*
from (
    values ('national', 'Nacionales', 'Nationals'), ('foreign', 'Extranjeros', 'Foreigners')
) as nationalities (nationality, nationality_name_es, nationality_name_en)
