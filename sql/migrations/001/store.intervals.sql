-- One row per prediction interval of an estimate. series is '' for a whole flow.
create table store.intervals (
    run_id integer not null,
    quantity varchar not null,
    series varchar not null,
    span varchar not null,
    start_date date not null,
    end_date date not null,
    probability decimal(6, 5) not null,
    estimate double not null,
    lower double not null,
    upper double not null,
    past_errors integer not null
);
