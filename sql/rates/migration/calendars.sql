-- One row per source, flow out of a region, area, birthplace, sex and age: the age's share of the synthetic index, with
-- the old ages levelled and then smoothed (INE 2012 and 2013, section 5.2). An absent row is zero.
-- @grain source, flow, area, birthplace, sex, age
-- @column source: register, for the year being estimated; or migration, for the window of yearly tables before it.
-- @column age: From the register, the age at the move. From migration, as the setting migration.by says.

-- Each source's formula is in its own file beside this one, since a projection must not pay for reading the register.
select
    'migration' as source,
    *
from workings.table_calendars
union all by name
select
    'register' as source,
    'all' as birthplace,
    *
from workings.register_calendars
