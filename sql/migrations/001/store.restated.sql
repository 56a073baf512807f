-- One row per cohort of an estimate after a first quarter: its accounts from 1 January to the start of its quarter.
-- An earlier release gave those too, from fewer records.
create table store.restated (
    run_id integer not null,
    start_date date not null,
    end_date date not null,
    region varchar not null,
    sex varchar not null,
    birth_year integer not null,
    birthplace varchar not null,
    opening double not null,
    births double not null,
    deaths double not null,
    immigration double not null,
    emigration double not null,
    internal_in double not null,
    internal_out double not null,
    closing double not null
);
