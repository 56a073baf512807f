-- Whether a day is its year's macros.year_start.
create macro macros.is_year_start(d) as d = macros.year_start(year(d))
