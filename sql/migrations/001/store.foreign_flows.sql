-- One row per period, region, sex and nationality of an estimate.
create table store.foreign_flows (
    run_id integer not null,
    start_date date not null,
    end_date date not null,
    region varchar not null,
    sex varchar not null,
    nationality varchar not null,
    immigration double not null,
    emigration double not null
);
