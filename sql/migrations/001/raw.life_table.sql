-- One row per row of a loaded life table.
create table raw.life_table (
    load_id integer not null,
    source_row integer not null,
    year integer not null,
    region varchar not null,
    sex varchar not null,
    age integer not null,
    qx double not null,
    ax double
);
