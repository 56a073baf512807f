-- Whether to compute a split, such as birthplace. A run names those that it needs in the variable `splits`.
create macro macros.is_wanted(split) as coalesce(list_contains(getvariable('splits')::varchar[], split), true)
