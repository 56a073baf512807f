-- One row per pattern of store.detailed_moves and set of countries that it stands for. A country that could not be
-- imputed is empty.
create table store.detailed_patterns (
    run_id integer not null,
    pattern integer not null,
    nationality_country integer,
    birth_country integer,
    other_country integer,
    is_imputed boolean not null,
    share double not null
);
