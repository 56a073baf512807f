-- One row per value that a run read from a view or solved for.
create table store.assumptions (
    run_id integer not null,
    assumption varchar not null,
    year integer,
    end_date date,
    area varchar,
    destination varchar,
    sex varchar,
    birthplace varchar,
    nationality varchar,
    birth_order integer,
    age integer,
    birth_year integer,
    value double not null
);
