-- One row per run. A run's rows, here and in the rest of this schema, are written together and never updated.
-- They are deleted together only if it was never published.
create table store.runs (
    run_id integer not null,
    kind varchar not null,
    method varchar not null,
    scenario varchar not null,
    period varchar not null,
    as_of date not null,
    created_at timestamp not null,
    settings varchar not null,
    product_version varchar not null,
    result_hash varchar not null,
    opening_run integer,
    seen_vintage integer not null
);
