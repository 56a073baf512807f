-- One row per run, region and area that holds it, as the hierarchy stood for that run.
create table store.regions (
    run_id integer not null,
    region varchar not null,
    area varchar not null,
    area_name varchar not null,
    level integer not null
);
