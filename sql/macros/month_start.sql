-- The inverse of macros.month_number: the month's first day.
create macro macros.month_start(n) as make_date(n // 12, n % 12 + 1, 1)
