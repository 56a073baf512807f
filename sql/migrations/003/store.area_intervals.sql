-- One row per date and area of an estimate: the prediction interval of its population.
create table store.area_intervals (
    run_id integer not null,
    date date not null,
    area varchar not null,
    probability decimal(6, 5) not null,
    estimate double not null,
    lower double not null,
    upper double not null,
    past_errors integer not null
);
