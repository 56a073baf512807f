-- One row per flow, ends, sex, cohort and pattern of countries of a fourth quarter's year. younger_share is the part of
-- the cohort that moves before its birthday. With store.detailed_patterns this is a fraction of their product's size.
create table store.detailed_moves (
    run_id integer not null,
    year integer not null,
    flow varchar not null,
    origin varchar not null,
    destination varchar not null,
    sex varchar not null,
    birth_year integer not null,
    nationality varchar not null,
    pattern integer not null,
    younger_share double not null,
    migrants double not null
);
