-- One row per backtest and set of settings that it replayed.
create table store.backtests (
    backtest_id integer not null,
    variant varchar not null,
    method varchar not null,
    first_period varchar not null,
    last_period varchar not null,
    truth varchar,
    last_load integer not null,
    is_synthetic boolean not null,
    created_at timestamp not null,
    product_version varchar not null,
    settings varchar not null
);
