-- One row per quantile of a probabilistic projection.
create table store.quantiles (
    run_id integer not null,
    year integer not null,
    quantity varchar not null,
    sex varchar not null,
    age_group integer,
    probability decimal(6, 5) not null,
    value double not null
);
