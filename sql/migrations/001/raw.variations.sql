-- One row per loaded register record. These are records of persons, and confidential.
create table raw.variations (
    load_id integer not null,
    source_row integer not null,
    record_id varchar not null,
    type varchar not null,
    event_date date not null,
    received_date date not null,
    previous_date date,
    sex varchar not null,
    birth_date date not null,
    nationality smallint not null,
    birth_country smallint,
    origin varchar,
    destination varchar,
    other_country smallint,
    weight integer
);
