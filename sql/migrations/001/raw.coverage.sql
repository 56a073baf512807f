-- One row per load, period and region that it covers. Stocks have a date, and events a year and perhaps a month.
-- A load of variations has one row, whose date is its last receipt.
create table raw.coverage (
    load_id integer not null,
    kind varchar not null,
    date date,
    year integer,
    month integer,
    flow varchar,
    region varchar
);
