-- One row per loaded figure that the model cannot use as it is: a total, a margin, a rate, or the non-residents, whose
-- region is `abroad`. A column that does not split it is empty, and all ages are 0 to 100.
create table raw.controls (
    load_id integer not null,
    kind varchar not null,
    source_row integer not null,
    date date,
    year integer,
    month integer,
    region varchar,
    origin varchar,
    destination varchar,
    sex varchar,
    first_age integer not null,
    last_age integer not null,
    birthplace varchar,
    nationality varchar,
    measure varchar not null,
    value double not null,
    derivation varchar
);
