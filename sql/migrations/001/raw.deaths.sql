-- One row per loaded cell of deaths. `derivation` is empty for a figure of the file.
create table raw.deaths (
    load_id integer not null,
    source_row integer not null,
    year integer not null,
    month integer,
    region varchar not null,
    sex varchar not null,
    age integer not null,
    birth_year integer,
    deaths double not null,
    derivation varchar
);
