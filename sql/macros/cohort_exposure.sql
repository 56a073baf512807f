-- The time lived by the cohort that is `age` on 31 December, from that lived at its two ages. It spends half the year
-- at each, and the open cohort holds all of the open age.
create macro macros.cohort_exposure(age, exposure, younger) as
(coalesce(younger, 0) + exposure * if(age = macros.open_age(), 2, 1)) / 2
