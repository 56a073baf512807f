-- One row per loaded register record. These are records of persons, and confidential. The last two columns
-- follow from the others, and are kept to spare every estimate the work: id_hash is the first 28 bits of the MD5 of
-- record_id, where there is a previous_date. Compressing the ids would take a tenth of a load's time.
create table raw.variations (  -- noqa: PRS
    load_id integer not null,
    source_row integer not null,
    record_id varchar not null using compression uncompressed,
    type varchar not null,
    event_date date not null,
    received_date date not null,
    previous_date date,
    sex enum('M', 'F') not null,
    birth_date date not null,
    nationality smallint not null,
    birth_country smallint,
    origin varchar,
    destination varchar,
    other_country smallint,
    weight integer,
    route enum(
        'no_origin', 'no_destination', 'from_abroad', 'to_abroad', 'within_region', 'between_regions'
    ) not null,
    id_hash integer
);
