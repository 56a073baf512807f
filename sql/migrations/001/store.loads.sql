-- One row per run and load that it saw.
create table store.loads (
    run_id integer not null,
    load_id integer not null
);
