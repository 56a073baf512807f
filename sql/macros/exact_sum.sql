-- A sum that is the same to the last bit whatever the order of the rows.
create macro macros.exact_sum(x) as macros.unfixed(sum(macros.fixed(x)))
