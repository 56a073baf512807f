-- One row per year, area, sex and age of a run's life tables.
create table store.life_tables (
    run_id integer not null,
    year integer not null,
    area varchar not null,
    sex varchar not null,
    age integer not null,
    qx double not null,
    ax double not null,
    ex double not null
);
