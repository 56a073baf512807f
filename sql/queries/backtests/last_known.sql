-- One row per stock or yearly figure of a variant: the naive estimate, which is the last outcome before the replay.
select
    :naive as variant,
    own.* exclude (variant, estimate, lower, upper),  -- noqa: RF02
    earlier.value as estimate
from replayed as own
inner join outcomes as earlier using (quantity, span, breakdown, category)
where
    own.variant = :variant and own.span in ('stock', 'year')
    and earlier.end_date = macros.year_start(left(own.replayed, 4)::integer)
