-- The exact sum, or null unless it has this many terms.
create macro macros.whole_sum(x, terms) as if(count(x) = terms, macros.exact_sum(x), null)
