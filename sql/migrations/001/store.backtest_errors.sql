-- One row per figure of a backtest's replays whose outcome is known.
create table store.backtest_errors (
    backtest_id integer not null,
    variant varchar not null,
    replayed varchar not null,
    quantity varchar not null,
    span varchar not null,
    breakdown varchar not null,
    category varchar not null,
    end_date date not null,
    horizon integer not null,
    estimate double not null,
    lower double,
    upper double,
    actual double not null
);
