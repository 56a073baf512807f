-- One row per loaded file.
create table raw.loads (
    load_id integer not null,
    kind varchar not null,
    file_name varchar not null,
    checksum varchar not null,
    loaded_at timestamp not null,
    row_count bigint not null,
    is_synthetic boolean not null
);
