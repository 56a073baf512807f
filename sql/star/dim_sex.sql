-- One row per sex.
-- @grain sex
select sexes.*
from (values ('M', 'Hombres', 'Men'), ('F', 'Mujeres', 'Women')) as sexes (sex, sex_name_es, sex_name_en)
