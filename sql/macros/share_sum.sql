-- As macros.exact_sum, and several times faster, for terms under 8.
create macro macros.share_sum(x) as macros.unfixed(sum((x * pow(2, 60))::bigint))
