-- One row per load, period and earlier load that it does not displace: a yearly table that is more detailed than its
-- months or quarters, or the final table beside a fetched provisional one. `date` is a stock's, and `flow` migration's.
create table raw.preferred_loads (
    load_id integer not null,
    date date,
    year integer,
    flow varchar,
    preferred_load_id integer not null
);
