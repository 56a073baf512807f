-- One row per cohort and period of a run. The whole territory's rows have no region.
create table store.components (
    run_id integer not null,
    start_date date not null,
    end_date date not null,
    region varchar,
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
