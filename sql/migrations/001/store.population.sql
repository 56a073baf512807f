-- One row per cell of a run's stocks. The whole territory's rows have no region.
create table store.population (
    run_id integer not null,
    date date not null,
    region varchar,
    sex varchar not null,
    age integer not null,
    birth_year integer not null,
    birthplace varchar not null,
    population double not null
);
