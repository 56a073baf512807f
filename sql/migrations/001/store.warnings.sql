-- One row per warning of a run.
create table store.warnings (
    run_id integer not null,
    check_name varchar not null,
    message varchar not null
);
