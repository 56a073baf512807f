-- One row per loaded cell of births. `derivation` is empty for a figure of the file.
create table raw.births (
    load_id integer not null,
    source_row integer not null,
    year integer not null,
    month integer,
    region varchar not null,
    mother_age integer not null,
    sex varchar,
    mother_birthplace varchar,
    birth_order integer,
    births double not null,
    derivation varchar
);
