-- One row per loaded cell of a life table. `derivation` is empty for a figure of the file.
create table raw.life_table (
    load_id integer not null,
    source_row integer not null,
    year integer not null,
    region varchar not null,
    sex varchar not null,
    age integer not null,
    qx double not null,
    ax double,
    derivation varchar
);
