-- One row per loaded cell of population. `derivation` is empty for a figure of the file.
create table raw.population (
    load_id integer not null,
    source_row integer not null,
    date date not null,
    region varchar not null,
    sex varchar not null,
    age integer not null,
    birthplace varchar,
    population double not null,
    derivation varchar
);
