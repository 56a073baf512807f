-- One row per run with detailed flows and country, with its group at the end of that year.
create table store.countries (
    run_id integer not null,
    country integer not null,
    name varchar not null,
    country_group varchar not null
);
