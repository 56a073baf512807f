-- One row per month, sex and nationality of an estimate.
create table store.monthly_foreign_flows (
    run_id integer not null,
    month date not null,
    sex varchar not null,
    nationality varchar not null,
    immigration double not null,
    emigration double not null
);
