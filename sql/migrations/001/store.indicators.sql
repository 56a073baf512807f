-- One row per year, area, sex and indicator of a run.
create table store.indicators (
    run_id integer not null,
    year integer not null,
    area varchar not null,
    sex varchar not null,
    indicator varchar not null,
    value double not null
);
