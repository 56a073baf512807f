-- One row per cell of a run's births. The whole territory's rows have no region.
create table store.births (
    run_id integer not null,
    start_date date not null,
    end_date date not null,
    region varchar,
    sex varchar not null,
    mother_age integer not null,
    mother_birth_year integer not null,
    mother_birthplace varchar not null,
    births double not null
);
