-- The time lived at an age under the open one by those who die at it, where none is loaded: a half, and at age 0 the
-- rule of Andreev and Kingkade (Demographic Research 33, 2015).
create macro macros.default_ax(sex, age, mx) as
case
    when age > 0 then 0.5
    when sex = 'M' and mx < 0.02300 then 0.14929 - 1.99545 * mx
    when sex = 'M' and mx < 0.08307 then 0.02832 + 3.26021 * mx
    when sex = 'M' then 0.29915
    when mx < 0.01724 then 0.14903 - 2.05527 * mx
    when mx < 0.06891 then 0.04667 + 3.88089 * mx
    else 0.31411
end
