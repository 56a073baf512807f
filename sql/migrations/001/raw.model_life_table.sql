-- One row per row of a loaded model life table. SQL names ignore case, so the file's Lx is person_years.
create table raw.model_life_table (
    load_id integer not null,
    source_row integer not null,
    family varchar not null,
    sex varchar not null,
    level double not null,
    age integer not null,
    mx double,
    lx double,
    person_years double
);
