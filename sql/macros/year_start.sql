-- The day of a year on which its population is counted, and from which its events are.
create macro macros.year_start(y) as make_date(y, 1, 1)
