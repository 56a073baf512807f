-- One row per series and scenario of the presets, with its name in each language. A user's own goes by its code.
-- @grain subject, code
select labels.*
from (
    values
    ('series', 'immigration_national', 'Llegadas de nacionales', 'Arrivals of nationals'),
    ('series', 'immigration_foreign', 'Llegadas de extranjeros', 'Arrivals of foreigners'),
    ('series', 'immigration_omission', 'Altas por omisión', 'Entries by omission'),
    ('series', 'emigration_national', 'Salidas de nacionales', 'Departures of nationals'),
    ('series', 'emigration_foreign', 'Salidas de extranjeros', 'Departures of foreigners'),
    ('series', 'emigration_improper', 'Bajas por inclusión indebida', 'Removals for improper entry'),
    ('series', 'emigration_expiry', 'Bajas por caducidad', 'Removals on expiry'),
    ('series', 'internal_national', 'Migración interior de nacionales', 'Internal moves of nationals'),
    ('series', 'internal_foreign', 'Migración interior de extranjeros', 'Internal moves of foreigners'),
    ('series', 'immigration', 'Inmigración', 'Immigration'),
    ('series', 'emigration', 'Emigración', 'Emigration'),
    ('series', 'internal', 'Migración interior', 'Internal migration'),
    ('scenario', 'central', 'Central', 'Central'),
    ('scenario', 'high_fertility', 'Fecundidad alta', 'High fertility'),
    ('scenario', 'low_fertility', 'Fecundidad baja', 'Low fertility'),
    ('scenario', 'high_migration', 'Migración alta', 'High migration'),
    ('scenario', 'low_migration', 'Migración baja', 'Low migration'),
    ('scenario', 'zero_migration', 'Sin migración', 'No migration'),
    ('scenario', 'high', 'Ambas altas', 'Both high'),
    ('scenario', 'low', 'Ambas bajas', 'Both low')
) as labels (subject, code, name_es, name_en)
