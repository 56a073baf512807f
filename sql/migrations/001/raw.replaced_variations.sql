-- One row per record and later load that has the same record_id, with the day on which the new version was received.
create table raw.replaced_variations (
    load_id integer not null,
    source_row integer not null,
    replaced_by integer not null,
    replaced_on date not null
);
