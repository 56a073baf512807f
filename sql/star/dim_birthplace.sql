-- One row per birthplace. A run has either the first two or the last, so none is a total of others.
-- @grain birthplace
select birthplaces.*
from (
    values
    ('native', 'Nacidos en el país', 'Native-born'),
    ('foreign', 'Nacidos en el extranjero', 'Foreign-born'),
    ('all', 'Sin desglosar', 'Not split')
) as birthplaces (birthplace, birthplace_name_es, birthplace_name_en)
