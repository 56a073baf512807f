-- One row per month and series of an estimate.
create table store.monthly_flows (
    run_id integer not null,
    month date not null,
    series varchar not null,
    flow varchar not null,
    registered bigint not null,
    coefficient double,
    method varchar not null,
    estimate double not null
);
