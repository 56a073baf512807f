-- One row per run, pair of regions, sex and birthplace: its rates by age. Most of what a run reads is these, and as
-- lists they take a fraction of the time to write.
create table store.pair_rates (
    run_id integer not null,
    assumption varchar not null,
    origin varchar not null,
    destination varchar not null,
    sex varchar not null,
    birthplace varchar,
    ages utinyint[] not null,
    rates double[] not null
);
