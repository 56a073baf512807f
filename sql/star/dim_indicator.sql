-- One row per indicator. Ages are in years, and the rest are per person, not per hundred or thousand.
-- @grain indicator
select indicators.*
from (
    values
    ('tfr', 'Indicador coyuntural de fecundidad', 'Total fertility rate'),
    ('tfr_native', 'Fecundidad de las nacidas en el país', 'Total fertility rate of the native-born'),
    ('tfr_foreign', 'Fecundidad de las nacidas en el extranjero', 'Total fertility rate of the foreign-born'),
    ('mean_age_at_birth', 'Edad media a la maternidad', 'Mean age of mothers'),
    ('mean_age_at_birth_native', 'Edad media de las madres nacidas en el país', 'Mean age of native-born mothers'),
    ('mean_age_at_birth_foreign', 'Edad media de las madres nacidas fuera', 'Mean age of foreign-born mothers'),
    ('e0', 'Esperanza de vida al nacimiento', 'Life expectancy at birth'),
    ('e65', 'Esperanza de vida a los 65 años', 'Life expectancy at 65'),
    ('crude_birth_rate', 'Tasa bruta de natalidad', 'Crude birth rate'),
    ('crude_death_rate', 'Tasa bruta de mortalidad', 'Crude death rate'),
    ('natural_growth_rate', 'Tasa de crecimiento vegetativo', 'Rate of natural change'),
    ('foreign_migration_rate', 'Tasa de migración neta exterior', 'Net foreign migration rate'),
    ('internal_migration_rate', 'Tasa de migración neta interior', 'Net internal migration rate'),
    ('growth_rate', 'Tasa de crecimiento', 'Growth rate'),
    ('mean_age', 'Edad media', 'Mean age'),
    ('median_age', 'Edad mediana', 'Median age'),
    ('old_age_share', 'Proporción de mayores', 'Share of old people'),
    ('ageing_ratio', 'Índice de envejecimiento', 'Ageing ratio'),
    ('dependency_ratio', 'Tasa de dependencia', 'Dependency ratio'),
    ('youth_dependency_ratio', 'Tasa de dependencia de jóvenes', 'Youth dependency ratio'),
    ('old_age_dependency_ratio', 'Tasa de dependencia de mayores', 'Old-age dependency ratio')
) as indicators (indicator, indicator_name_es, indicator_name_en)
