-- One row per evaluation of a view that is remembered. `key` is a digest of all that it read, and `digest` one of its
-- rows, which are the table kept_rows.rows_DIGEST unless they were too many. All of it can be computed again.
create schema if not exists kept_rows;

create table meta.kept (
    key varchar not null,
    model varchar not null,
    digest varchar not null,
    column_digests varchar not null,
    row_count bigint not null,
    last_used integer not null
);
