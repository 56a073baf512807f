-- The time lived by the cohort that is `age` on 31 December, from that lived at its two ages. It spends half the year
-- at each, and the open cohort holds all of 100 and over.
create macro macros.cohort_exposure(age, exposure, younger) as
(coalesce(younger, 0) + exposure * if(age = 100, 2, 1)) / 2
