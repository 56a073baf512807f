-- A mean that is the same to the last bit whatever the order of the rows.
create macro macros.exact_mean(x) as macros.exact_sum(x) / nullif(count(x), 0)
