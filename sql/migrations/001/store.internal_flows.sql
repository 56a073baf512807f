-- One row per period, pair of regions and sex of a run.
create table store.internal_flows (
    run_id integer not null,
    start_date date not null,
    end_date date not null,
    origin varchar not null,
    destination varchar not null,
    sex varchar not null,
    birthplace varchar not null,
    migrants double not null
);
