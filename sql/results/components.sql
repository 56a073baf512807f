-- One row per run, period, finest region, sex, birth year and birthplace: a cohort's stocks and every flow between
-- them. closing = opening + births - deaths + immigration - emigration + internal_in - internal_out.
-- @grain run_id, start_date, end_date, region, sex, birth_year, birthplace
-- @column births: The size at birth of the cohort born in the period, whose opening is 0.
select * from store.components
where region is not null
