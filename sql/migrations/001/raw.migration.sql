-- One row per loaded cell of migration. `derivation` is empty for a figure of the file.
create table raw.migration (
    load_id integer not null,
    source_row integer not null,
    year integer not null,
    origin varchar not null,
    destination varchar not null,
    sex varchar not null,
    age integer not null,
    birth_year integer,
    birthplace varchar,
    nationality varchar,
    migrants double not null,
    derivation varchar
);
