-- One row per row of a loaded population file.
create table raw.population (
    load_id integer not null,
    source_row integer not null,
    date date not null,
    region varchar not null,
    sex varchar not null,
    age integer not null,
    birthplace varchar,
    population double not null
);
