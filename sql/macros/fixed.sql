-- A number as a count of 2^-60ths. Sums of these are exact, so they do not depend on row order or on threads.
create macro macros.fixed(x) as (x * pow(2, 60))::hugeint
