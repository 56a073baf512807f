-- The least-squares line y = a + b ln t of a group's points, at the time target_t. A single point gives its own value.
create macro macros.log_trend(y, t, target_t) as
case
    when count(y) > 1 then regr_intercept(y, ln(t) order by t) + regr_slope(y, ln(t) order by t) * ln(target_t)
    else max(y)
end
