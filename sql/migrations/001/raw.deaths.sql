-- One row per row of a loaded deaths file.
create table raw.deaths (
    load_id integer not null,
    source_row integer not null,
    year integer not null,
    month integer,
    region varchar not null,
    sex varchar not null,
    age integer not null,
    birth_year integer,
    deaths double not null
);
