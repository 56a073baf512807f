-- Months since January of year 0, so that a difference of two is a number of months.
create macro macros.month_number(d) as year(d) * 12 + month(d) - 1
