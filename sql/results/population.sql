-- One row per run, date, finest region, sex, age, birth year and birthplace: the resident population.
select * from store.population
where region is not null
