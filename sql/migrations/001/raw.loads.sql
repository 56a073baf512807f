-- One row per loaded file, or table derived from other loads. The checksum is the SHA-256 of the unpacked file.
create table raw.loads (
    load_id integer not null,
    kind varchar not null,
    file_name varchar not null,
    checksum varchar not null,
    loaded_at timestamp not null,
    row_count bigint not null,
    is_synthetic boolean not null,
    derived_count bigint not null,
    control_count bigint not null,
    address varchar,
    options varchar not null,
    notes varchar[] not null,
    derived_from integer[]
);
