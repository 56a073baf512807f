-- The inverse of macros.fixed.
create macro macros.unfixed(x) as x::double / pow(2, 60)
