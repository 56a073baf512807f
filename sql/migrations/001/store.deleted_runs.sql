-- One row per run that was deleted, so that its number is never used again.
create table store.deleted_runs (
    deleted_id integer not null,
    deleted_at timestamp not null
);
