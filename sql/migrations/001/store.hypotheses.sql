-- One row per hypothesis of a projection.
create table store.hypotheses (
    run_id integer not null,
    setting varchar not null,
    source varchar not null,
    description varchar not null
);
