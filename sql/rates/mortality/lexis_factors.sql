-- One row per sex and cohort with deaths loaded by birth year: the share of the cohort's deaths in a year that come
-- before its birthday, in the territory over the window (INE 2012, chapter 2, note 3).
-- @grain sex, closing_age
select
    sex,
    closing_age,
    macros.exact_sum(before_birthday) / macros.exact_sum(deaths) as lexis_factor
from workings.cohort_deaths
group by all
