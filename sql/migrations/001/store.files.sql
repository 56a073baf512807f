-- One row per table of assumptions that a projection's settings name, so that it can be computed again.
create table store.files (
    run_id integer not null,
    setting varchar not null,
    content blob not null
);
