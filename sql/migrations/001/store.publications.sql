-- One row per run that was made official, numbered in order. A revision has a reason.
create table store.publications (
    vintage integer not null,
    run_id integer not null,
    published_at timestamp not null,
    reason varchar
);
