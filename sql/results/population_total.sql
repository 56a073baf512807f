-- One row per run, date, sex, age, birth year and birthplace: the whole territory's resident population.
select * exclude (region)
from store.population
where region is null
