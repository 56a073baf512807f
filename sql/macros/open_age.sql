-- The last age, which stands for itself and all older ones.
create macro macros.open_age() as 100
