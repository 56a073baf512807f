-- One row per area of Spain whose name is another in English. It applies only where both code and name match.
-- @grain area
select names.*
from (
    values
    ('ES', 'España', 'Spain'),
    ('ES-AN', 'Andalucía', 'Andalusia'),
    ('ES-AR', 'Aragón', 'Aragon'),
    ('ES-AS', 'Asturias, Principado de', 'Asturias'),
    ('ES-IB', 'Balears, Illes', 'Balearic Islands'),
    ('ES-CN', 'Canarias', 'Canary Islands'),
    ('ES-CL', 'Castilla y León', 'Castile and León'),
    ('ES-CM', 'Castilla-La Mancha', 'Castile-La Mancha'),
    ('ES-CT', 'Cataluña', 'Catalonia'),
    ('ES-VC', 'Comunitat Valenciana', 'Valencian Community'),
    ('ES-MD', 'Madrid, Comunidad de', 'Community of Madrid'),
    ('ES-MC', 'Murcia, Región de', 'Region of Murcia'),
    ('ES-NC', 'Navarra, Comunidad Foral de', 'Navarre'),
    ('ES-PV', 'País Vasco', 'Basque Country'),
    ('ES-RI', 'Rioja, La', 'La Rioja'),
    ('07', 'Balears, Illes', 'Balearic Islands'),
    ('15', 'Coruña, A', 'A Coruña'),
    ('26', 'Rioja, La', 'La Rioja'),
    ('31', 'Navarra', 'Navarre'),
    ('35', 'Palmas, Las', 'Las Palmas'),
    ('41', 'Sevilla', 'Seville')
) as names (area, name, name_en)
